import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { chooseFromMenu, openTab, rowsOf, seriousViolations, shows, typeIn, useBrowser } from '../support/browser.ts';
import { scratchFolder, start } from '../support/commands.ts';
import { lacks } from '../support/needs.ts';
import { fillPortSetup, portsOf, setUpPort } from '../support/port-setup.ts';
import { ptyPair } from '../support/pty.ts';

describe.skipIf(lacks('chromium', 'socat'))('a real port, set up in the window', () => {
  const openWindow = useBrowser();

  test('as a monitor says when it is unplugged, and is removed', async () => {
    const [page, pty] = [await openWindow(), await ptyPair()];
    await setUpPort(page, '0:2', { role: 'monitor', lines: [`serial:${pty.a}`] });
    await pty.unplug();
    await shows(portsOf(page), /Unavailable: \S/);
    await pty.plug();
    await expect.poll(() => portsOf(page).innerText()).not.toContain('Unavailable');
    await chooseFromMenu(page, 'Port 0:2 menu', 'Remove…');
    await page.getByRole('button', { name: 'Remove', exact: true }).click();
    await shows(portsOf(page), /0:2\s+Not in use/);
  });

  test('as a primary is counted, disabled and changed', async () => {
    const [page, pty] = [await openWindow(), await ptyPair()];
    start('zscope', ['station', 'secondary', '--line', `serial:${pty.b}`, '--address', 'C5']);
    await setUpPort(page, '0:3', { role: 'primary', lines: [`serial:${pty.a}`], addresses: 'c5' });
    await shows(portsOf(page), /C5\s+Station C5\s+Up/);
    await shows(await typeIn(page, 'zterm', 'tx 1 40 0 1'), 'TX test complete!!!');

    const table = (await openTab(page, 'Monitor')).getByRole('table', { name: 'Terminals' });
    await expect.poll(() => rowsOf(table)).toContainEqual(expect.objectContaining({ ZLU: '1', 'Tx.Mes': '1' }));
    await page.getByRole('button', { name: 'Reset counters' }).click();
    await expect.poll(() => rowsOf(table)).toContainEqual(expect.objectContaining({ ZLU: '1', 'Tx.Mes': '0' }));
    await chooseFromMenu(page, 'Port 0:3 menu', /^Disable/);
    await shows(portsOf(page), /Station C5\s+Disabled/);

    await chooseFromMenu(page, 'Port 0:3 menu', 'Change set-up…');
    await page.getByLabel('Addresses').fill('C5 C6');
    await page.getByLabel('Addresses').press('Enter');
    await shows(portsOf(page), /Station C5\s+Disabled\s+C6\s+Station C6\s+Down/);
  });

  test('as a tap gives each receiver its direction', async () => {
    const [page, one, other] = [await openWindow(), await ptyPair(), await ptyPair()];
    await setUpPort(page, '0:2', { role: 'monitor', lines: [`serial:${one.a}`, `serial:${other.a}`] });
    const text = (await openTab(page, 'Configuration')).getByRole('textbox', { name: 'Configuration text' });
    await shows(text, `${one.a}?dir=command`);
    await shows(text, `${other.a}?dir=response`);
  });
});

describe.skipIf(lacks('chromium'))('the panes of the demo', () => {
  const openWindow = useBrowser();

  test.each(['light', 'dark'])(
    'a faulty set-up is explained in the %s dialog, and the demo runs on',
    async (colorScheme) => {
      const page = await openWindow({ colorScheme });
      const lines = [`serial:${join(scratchFolder(), 'absent')}`];
      const dialog = await fillPortSetup(page, '0:2', { role: 'primary', lines, addresses: 'C1 G1' });
      await dialog.getByRole('button', { name: 'Start' }).click();
      await shows(dialog, '“G1” is not an address');
      await page.reload();
      expect(await dialog.getByLabel('Addresses').inputValue()).toBe('C1 G1');
      await dialog.getByLabel('Addresses').fill('C1');
      await dialog.getByRole('button', { name: 'Line options' }).click();
      await dialog.getByRole('button', { name: 'Timers and options' }).click();
      await dialog.getByRole('button', { name: 'Start' }).click();
      await shows(dialog.getByRole('alert'), /not set up[^]*absent/);
      expect(await seriousViolations(page)).toEqual([]);
      await page.keyboard.press('Escape');
      await shows(page.getByRole('contentinfo'), 'Recording the demo');
    },
  );

  test('the monitor sorts and shows one port, and the log is searched', async () => {
    const page = await openWindow();
    const table = (await openTab(page, 'Monitor')).getByRole('table', { name: 'Terminals' });
    await page.getByLabel('Show', { exact: true }).selectOption('0:1');
    await table.getByRole('button', { name: 'Terminal' }).click();
    await expect.poll(async () => (await rowsOf(table)).map(({ ZLU }) => ZLU)).toEqual(['11', '13', '12', '']);

    const log = (await openTab(page, 'Log')).getByRole('log');
    await page.getByLabel('Search the log').fill('zlu 12');
    await shows(log, /^[^\n]+\s+[\d:]+\s+ZLU 12\s+30001\s+Link up/);
    await page.getByLabel('Search the log').fill('');
    await page.getByLabel('Only trouble').check();
    await shows(log, /ZLU 4\s+30002/);
    expect(await log.innerText()).not.toContain('Link up');
    expect(await seriousViolations(page)).toEqual([]);
  });
});
