// Photographs the window: `npm run build && npx tsx scripts/screenshots.ts [FOLDER]`.
// A folder gets every view in both themes, to look over. Without one, it draws docs/images anew.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launchChromium } from '../test/support/chromium.ts';
import { visitEveryView } from './screenshot-scenes.ts';

const root = join(import.meta.dirname, '..');
const folder = process.argv[2];
/** The views that the docs show, each in one theme. */
const IN_THE_DOCS = {
  window: 'dark',
  setup: 'light',
  ladder: 'light',
  statistics: 'dark',
  conformance: 'light',
  configuration: 'dark',
};
/** For the plots and the consoles, which draw themselves again in a new theme. */
const SETTLE_MS = 400;

async function photograph(page, name) {
  const themes = ['dark', 'light'].filter((theme) => folder || IN_THE_DOCS[name] === theme);
  for (const colorScheme of themes) {
    await page.emulateMedia({ colorScheme });
    await page.mouse.move(0, 0);
    await page.waitForTimeout(SETTLE_MS);
    const path = folder ? join(folder, `${name}-${colorScheme}.png`) : join(root, 'docs/images', `${name}.png`);
    await page.screenshot({ path });
    console.log(path);
  }
}

const home = mkdtempSync(join(tmpdir(), 'zscope-screenshots-'));
const browser = await launchChromium();
const server = spawn(process.execPath, [join(root, 'bin/zscope.js'), 'serve', '--port', '0'], {
  env: { ...process.env, ZSCOPE_HOME: home },
  stdio: ['ignore', 'pipe', 'inherit'],
});
const stopped = once(server, 'close');
try {
  const [printed] = await once(server.stdout, 'data');
  const page = await browser.newPage();
  await page.goto(String(printed).match(/http:\S+/)[0]);
  for await (const name of visitEveryView(page)) await photograph(page, name);
} finally {
  await browser.close();
  server.kill('SIGINT');
  await stopped;
  rmSync(home, { recursive: true });
}
