import { describe, expect, test } from 'vitest';
import { chooseFromMenu, openTab, rowsOf, shows, traceOf, typeIn, useBrowser } from '../support/browser.ts';
import { lacks } from '../support/needs.ts';

describe.skipIf(lacks('chromium'))('the installation check', () => {
  const openWindow = useBrowser();

  test('shows its frames, its counters and the messages received', async () => {
    const page = await openWindow();
    await chooseFromMenu(page, 'Open', 'hdlcnrm_sample.answ');
    await shows(page.getByRole('heading', { level: 1 }), 'hdlcnrm_sample.answ');
    await shows(page.getByRole('main'), 'The terminals are disabled');

    await typeIn(page, 'zmntr', 'en 1 20');
    await shows(page.getByRole('navigation'), /(\bUp\b[^]*){4}/);
    await shows(await typeIn(page, 'zmntr', 'tt 1 20'), /0012 00 1:00 .* Up/);

    await shows(await openTab(page, 'zterm'), 'Primary ZLU is 801');
    await typeIn(page, 'zterm', 'rc 1 20');
    await shows(await typeIn(page, 'zterm', 'tx 1 40 0 1'), /tx 1 40 0 1\s+\S+ TX test complete!!!/);
    await shows(await typeIn(page, 'zterm', 'tx 12 40 0 1'), /tx 12 40 0 1\s+\S+ TX test complete!!!/);
    await shows(await typeIn(page, 'zterm', 'rx li,,2'), /ZLU 2: message of 40 bytes[^]*2 messages received/);

    await page.getByLabel('Filter', { exact: true }).fill('type == "I"');
    await expect
      .poll(() => rowsOf(traceOf(page)))
      .toMatchObject([
        { Direction: 'P → S', Addr: '41', Type: 'I', 'N(S)': '0', Len: '40' },
        { Direction: 'P ← S', Addr: '42', Type: 'I', 'N(S)': '0', Len: '40' },
      ]);

    const terminals = (await openTab(page, 'Monitor')).getByRole('table', { name: 'Terminals' });
    const counters = async () =>
      (await rowsOf(terminals)).map((row) => [row.ZLU, row['Rx.Mes'], row['Tx.Mes'], row.State]);
    await expect.poll(counters).toEqual([
      ['1', '0', '1', 'Up'],
      ['2', '1', '0', 'Up'],
      ['11', '1', '0', 'Up'],
      ['12', '0', '1', 'Up'],
      ['', '2', '2', ''],
    ]);
    await page.getByRole('button', { name: 'Reset counters' }).click();
    await expect.poll(async () => (await counters()).at(-1)).toEqual(['', '0', '0', '']);
  });
});
