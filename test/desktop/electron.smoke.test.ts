// The real Electron. Runs wherever its binary is present, which ZSCOPE_REQUIRE_ELECTRON=1 insists on.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { _electron as electron } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { jsonLines, projectRoot, run, scratchFolder } from '../support/commands.ts';
import { dropFiles } from '../support/drop-and-paste.ts';

/** Not `require('electron')`, which would start a download. */
function installedBinary() {
  const folder = join(projectRoot, 'node_modules/electron');
  const pointer = join(folder, 'path.txt');
  return existsSync(pointer) ? join(folder, 'dist', readFileSync(pointer, 'utf8')) : undefined;
}

const executablePath = installedBinary();
const hasDisplay = process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
const canRun = Boolean(executablePath && hasDisplay);
if (!canRun) {
  const advice = "Electron's binary or a display is missing: npx install-electron, and xvfb-run on a server";
  if (process.env.ZSCOPE_REQUIRE_ELECTRON) throw new Error(advice);
  process.stderr.write(`Skipping the Electron smoke test because ${advice}\n`);
}

test.runIf(canRun)(
  'the desktop app shows the demo, exports, opens a dropped file and an example, and quits',
  async () => {
    const home = scratchFolder();
    const app = await electron.launch({
      executablePath,
      args: [projectRoot],
      env: { ...process.env, ZSCOPE_HOME: home },
    });
    onTestFinished(() => app.close().catch(() => undefined));
    const page = await app.firstWindow();
    const clickMenu = (pattern) =>
      app.evaluate(({ Menu }, source) => {
        const flatten = (menu) => menu.items.flatMap((item) => [item, ...(item.submenu ? flatten(item.submenu) : [])]);
        flatten(Menu.getApplicationMenu())
          .find(({ label }) => new RegExp(source).test(label.replace('&', '')))
          .click();
      }, pattern);

    await page.getByText('Demo line (emulated)').first().waitFor();
    await page.getByRole('row').filter({ hasText: '→' }).first().waitFor();
    expect(page.url()).toBe('zscope://app/');
    expect(await page.evaluate(() => [typeof require, typeof process])).toEqual(['undefined', 'undefined']);

    const filePath = join(home, 'demo.pcapng');
    await app.evaluate(({ dialog }, path) => {
      dialog.showSaveDialog = async () => ({ canceled: false, filePath: path });
    }, filePath);
    await clickMenu('^Export…');
    await page.getByRole('menuitem', { name: 'Capture (pcapng)' }).click();
    await page.getByRole('button', { name: 'Whole capture' }).click();
    await expect.poll(() => existsSync(filePath)).toBe(true);
    expect(jsonLines((await run('zscope', ['decode', filePath, '--json'])).stdout).length).toBeGreaterThan(0);

    await dropFiles(page, [filePath]);
    await page.getByRole('heading', { level: 1, name: 'demo.pcapng' }).waitFor();
    // Only a file that was opened by its path is a recent one.
    expect(readFileSync(join(home, 'settings.json'), 'utf8')).toContain('demo.pcapng');

    await clickMenu('^Installation check');
    await page.getByText('Primary A').first().waitFor();
    expect((await run('zmntr', [], { home, input: 'tt 1 20\n' })).stdout).toContain('Primary A');

    const exited = new Promise((resolve) => app.process().once('exit', resolve));
    await app.close();
    expect(await exited).toBe(0);
  },
);
