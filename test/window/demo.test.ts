import { describe, expect, test } from 'vitest';
import { openTab, rowsOf, seriousViolations, shows, traceOf, typeIn, useBrowser } from '../support/browser.ts';
import { lacks } from '../support/needs.ts';

const lastFrameShown = async (page) => Number((await rowsOf(traceOf(page))).at(-1)?.['No.'] ?? 0);

describe.skipIf(lacks('chromium'))('the demo', () => {
  const openWindow = useBrowser();

  test('is alive and labelled as emulated, and its recording stops and starts', async () => {
    const page = await openWindow();
    await shows(page.getByRole('heading', { level: 1 }), /emulated/i);
    await shows(page.getByRole('navigation'), /Emulated, no hardware[^]*Primary[^]*\bUp\b[^]*Not in use/);
    const before = await lastFrameShown(page);
    await expect.poll(() => lastFrameShown(page)).toBeGreaterThan(before + 20);

    await page.getByRole('button', { name: 'Stop' }).click();
    await shows(page.getByRole('contentinfo'), 'Not recording');
    await page.getByRole('button', { name: 'Record', exact: true }).click();
    await shows(page.getByRole('contentinfo'), /Recording the demo/);
  });

  test.each(['light', 'dark'])('has no serious accessibility fault in the %s theme', async (colorScheme) => {
    const page = await openWindow({ colorScheme });
    await expect.poll(() => lastFrameShown(page)).toBeGreaterThan(20);
    await page.getByRole('button', { name: 'Stop' }).click();
    await traceOf(page).getByRole('gridcell', { name: 'I', exact: true }).last().click();
    await page.getByRole('treeitem', { name: 'Address' }).first().click();
    await page.getByLabel('Filter', { exact: true }).fill('adress');
    await shows(page.getByRole('banner'), 'Column 1');
    expect(await seriousViolations(page)).toEqual([]);

    await openTab(page, 'Monitor');
    await (await openTab(page, 'Log')).getByRole('log').waitFor();
    await page.getByRole('button', { name: 'Open', exact: true }).click();
    expect(await seriousViolations(page)).toEqual([]);
  });

  test('says when the connection drops, and resumes by itself', async () => {
    let socket;
    let reachable = true;
    const page = await openWindow({
      prepare: (page) =>
        page.routeWebSocket(/\/api/, (route) => (reachable ? (socket = route).connectToServer() : route.close())),
    });
    const zterm = await typeIn(page, 'zterm', 'sl 0');

    reachable = false;
    await socket.close();
    await shows(page.getByRole('alert'), 'The connection to zscope was lost');
    const before = await lastFrameShown(page);
    reachable = true;
    await expect.poll(() => lastFrameShown(page)).toBeGreaterThan(before);
    await typeIn(page, 'zterm', 'sl 0,');
    expect((await zterm.innerText()).match(/Primary\sZLU/g)).toHaveLength(1);
  });
});
