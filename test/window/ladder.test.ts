import { describe, expect, test } from 'vitest';
import { script } from '../analysis/support.ts';
import { openTab, rowsOf, seriousViolations, shows, traceOf, useBrowser } from '../support/browser.ts';
import { lacks } from '../support/needs.ts';
import { detailOf, ladderOf, linkUp, openRecords, TROUBLED } from './scripted-line.ts';

const rowOf = (page, n) => ladderOf(page).getByRole('row', { name: new RegExp(`^${n} `) });
const selectedIn = (grid) => grid.getByRole('row', { selected: true });
const lastFrameDrawn = async (page) => Number((await rowsOf(ladderOf(page))).at(-1)?.['No.'] ?? 0);

describe.skipIf(lacks('chromium'))('the ladder', () => {
  const openWindow = useBrowser();

  test('tells a recovery in words, ties its frames together, and shares the selection with the trace', async () => {
    const page = await openWindow({ viewport: { width: 1280, height: 900 } });
    await openRecords(page, TROUBLED);
    await openTab(page, 'Ladder');
    const ladder = ladderOf(page);
    await shows(ladder.getByRole('columnheader'), /Primary\s+C1\s+C2\s+C3/);
    await shows(ladder, '10 idle polls');
    await shows(rowOf(page, 25), 'Damaged');
    await shows(ladder, /\n2\.140\n1 s\n/);
    await shows(rowOf(page, 28), 'Resent');
    await shows(rowOf(page, 29), /From station C1 to primary[^]*Acknowledges 28/);
    await shows(rowOf(page, 30), /Primary to station C3: SNRM, poll\s+Timeout no response/);

    await rowOf(page, 28).click();
    await shows(rowOf(page, 25), 'First sent');
    await shows(rowOf(page, 29), 'Its final, its ack');
    for (const colorScheme of ['light', 'dark']) {
      await page.emulateMedia({ colorScheme });
      expect(await seriousViolations(page)).toEqual([]);
    }
    await ladder.press('ArrowDown');
    await shows(detailOf(page), /^Frame 29\b/);
    await ladder.press('Control+g');
    await page.getByLabel('Go to frame').fill('28');
    await page.keyboard.press('Enter');
    await shows(selectedIn(ladder), /^28\b/);
    await ladder.press('ArrowDown');
    await shows(detailOf(page), /^Frame 29\b/);
    await openTab(page, 'Trace');
    await shows(selectedIn(traceOf(page)), /^29\b/);
    await traceOf(page).press('Home');
    await shows(selectedIn(traceOf(page)), /^1\b/);
    await openTab(page, 'Ladder');
    await shows(selectedIn(ladder), /^1\b/);

    for (let row = 0; row < 4; row++) await ladder.press('ArrowDown');
    await shows(selectedIn(ladder), '10 idle polls');
    await ladder.press('ArrowRight');
    await shows(rowOf(page, 5), 'Poll');
  });

  test('keeps the columns of the stations on screen when there are too many, and draws only those rows', async () => {
    const page = await openWindow();
    const addresses = Array.from({ length: 100 }, (_, index) => (0x10 + index).toString(16).toUpperCase());
    await openRecords(page, script(addresses.map((address) => linkUp(address))));
    await openTab(page, 'Ladder');
    const ladder = ladderOf(page);
    await shows(ladder.getByRole('columnheader'), /Primary\s+10\s+11\s+12/);
    await ladder.press('End');
    await shows(ladder.getByRole('columnheader'), /71\s+72\s+73\s+…/);
    expect(await ladder.getByRole('row').count()).toBeLessThan(20);
    expect((await rowOf(page, 200).getByRole('gridcell').last().boundingBox()).width).toBeGreaterThan(100);
  });

  test('follows the live line until a frame is selected', async () => {
    const page = await openWindow();
    await openTab(page, 'Ladder');
    await shows(ladderOf(page).getByRole('columnheader'), /Primary\s+C1/);
    const before = await lastFrameDrawn(page);
    await expect.poll(() => lastFrameDrawn(page)).toBeGreaterThan(before + 20);
    await ladderOf(page).press('Home');
    await page.getByRole('button', { name: 'Follow', pressed: false }).waitFor();
    await rowOf(page, 1).waitFor();
    await page.getByRole('button', { name: 'Follow' }).click();
    await expect.poll(() => lastFrameDrawn(page)).toBeGreaterThan(before + 20);
  });
});
