import { describe, expect, test } from 'vitest';
import { script } from '../analysis/support.ts';
import { rowsOf, seriousViolations, shows, traceOf, useBrowser } from '../support/browser.ts';
import { lacks } from '../support/needs.ts';
import { detailOf, findingsTab, idlePolls, linkUp, openFindings, openRecords, TROUBLED } from './scripted-line.ts';

const framesShown = async (page) => (await rowsOf(traceOf(page))).map((row) => Number(row['No.']));
const groupsOf = (panel) => panel.getByRole('listitem').evaluateAll((items) => items.map((item) => item.ariaLabel));

describe.skipIf(lacks('chromium'))('findings', () => {
  const openWindow = useBrowser();

  test('are grouped worst first, counted in the tab, and lead to their frames', async () => {
    const page = await openWindow();
    await openRecords(page, TROUBLED);
    const panel = await openFindings(page);
    await expect
      .poll(() => groupsOf(panel))
      .toEqual(['Bad FCS, Station C1', 'Retransmission, Station C1', 'No response, Station C3']);
    await shows(findingsTab(page), /1 error[^]*2 warnings/);
    const silent = panel.getByRole('listitem', { name: 'No response' });
    await shows(silent, /× 2[^]*Station C3 did not answer SNRM \(2 times[^]*address, power and cable\./);

    await silent.getByRole('button', { name: 'Show only these frames' }).click();
    await expect.poll(() => framesShown(page)).toEqual([30, 51]);
    await silent.getByRole('button', { name: 'Last frame 51' }).press('Enter');
    await shows(detailOf(page), /^Frame 51\b/);
    await silent.getByRole('button', { name: 'Show every frame again' }).click();
    await expect.poll(() => framesShown(page)).toContain(25);
    for (const colorScheme of ['light', 'dark']) {
      await page.emulateMedia({ colorScheme });
      expect(await seriousViolations(page)).toEqual([]);
    }

    await openRecords(page, script([linkUp(), ...idlePolls(5)]), 'healthy.jsonl');
    await shows(panel, 'Nothing wrong in this capture');
    await shows(findingsTab(page), /^Findings\s*$/);
  });

  test('stay a short list when there are thousands, and each can be reached', async () => {
    const page = await openWindow();
    const noisyTurn = ['> RR 0 P, < RR 0 F bad', ...idlePolls(3)];
    await openRecords(page, script([linkUp(), ...Array(3000).fill(noisyTurn).flat()]));
    const panel = await openFindings(page);
    await shows(findingsTab(page), '3,000 errors');
    expect(await groupsOf(panel)).toEqual(['Bad FCS, Station C1']);
    await panel.getByRole('button', { name: '3,000 occasions' }).click();
    await panel.getByRole('button', { name: 'Newest' }).click();
    await shows(panel, '2,981–3,000 of 3,000');
    await panel.getByRole('button', { name: `Frame ${4 + 8 * 2990}`, exact: true }).click();
    await shows(detailOf(page), /^Frame 23924\b[^]*Bad FCS/);
  });
});
