// The built page in Chromium, in desktop mode, joined to the built main and preload bundles.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { pcapFile } from '../import/capture-files.ts';
import { FOUR } from '../import/frames.ts';
import { chooseFromMenu, shows } from '../support/browser.ts';
import { launchChromium } from '../support/chromium.ts';
import { dropFiles, paste } from '../support/drop-and-paste.ts';
import { lacks } from '../support/needs.ts';
import { startDesktop } from './electron-stand-in.ts';

test.skipIf(lacks('chromium'))('the desktop opens, takes a drop and a paste, and exports', async () => {
  const desktop = await startDesktop();
  const { dialog, home } = desktop;
  const [chosen, dropped, report] = ['R&D.pcap', 'dropped.txt', 'report.html'].map((name) => join(home, name));
  writeFileSync(chosen, pcapFile(FOUR));
  writeFileSync(dropped, 'C2 93\nC2 73\n');

  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const errors = [];
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  page.on('pageerror', (error) => errors.push(error.stack));
  let offered;
  desktop.ipcMain.on('zscope:commands', (_, commands) => (offered = commands));
  await desktop.showInChromium(page, { 'dropped.txt': dropped });
  async function showsCapture(title, frames) {
    await shows(page.getByRole('heading', { level: 1 }), title);
    await shows(page.getByRole('contentinfo'), new RegExp(`\\b${frames} frames`));
  }

  dialog.showOpenDialog.mockResolvedValue({ canceled: false, filePaths: [chosen] });
  await chooseFromMenu(page, 'Open', 'File…');
  await showsCapture('R&D.pcap', 4);
  expect(dialog.showOpenDialog.mock.calls[0][1].filters[0].extensions).toEqual(['*']);

  await dropFiles(page, [dropped]);
  await showsCapture('dropped.txt', 2);
  await paste(page, 'C3 93\nC3 73\nC3 11\n');
  await showsCapture('Pasted text', 3);
  desktop.menuItem(/^Change how/).click();
  await page.getByLabel('Modulus').selectOption('128');
  await page.getByRole('button', { name: 'Read again' }).click();
  await shows(page.getByRole('contentinfo'), 'Modulo 128');

  await page.getByRole('dialog').waitFor({ state: 'detached' });

  const recent = () => desktop.menuItem(/^Open recent/).submenu.slice(0, -2);
  await expect.poll(() => recent().map(({ label }) => label)).toEqual([dropped, chosen.replace('&', '&&')]);
  recent()[1].click();
  await showsCapture('R&D.pcap', 4);

  dialog.showSaveDialog.mockResolvedValue({ canceled: false, filePath: report });
  desktop.menuItem(/^Save report/).click();
  await shows(page.getByRole('alert'), /Exported 4 frames\s+.*report\.html/);
  expect(dialog.showSaveDialog.mock.calls[0][1].defaultPath).toBe(join(home, 'R-D-report.html'));
  expect(readFileSync(report, 'utf8')).toContain('report: R&#38;D.pcap');

  // Each command of the page is on a menu, and the menus take no key of the page's or of a terminal's.
  desktop.menuItem(/^Keyboard shortcuts/).click();
  await page.getByRole('dialog', { name: 'Keyboard shortcuts' }).waitFor();
  const onMenus = desktop.menuItems().filter(({ registerAccelerator }) => registerAccelerator === false);
  expect(onMenus.map(({ label }) => label).sort()).toEqual(offered.map(({ label }) => label).sort());
  expect(desktop.menuItem(/^Next row/).accelerator).toBe('CmdOrCtrl+Down');
  const taken = desktop.menuItems().filter((item) => item.accelerator && !onMenus.includes(item));
  expect(taken.map(({ accelerator }) => accelerator)).toEqual(['F5', 'F12']);
  expect(errors).toEqual([]);
});
