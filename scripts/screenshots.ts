// Draws docs/images anew from the demo line: `npm run build && npx tsx scripts/screenshots.ts [FOLDER]`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launchChromium } from '../test/support/chromium.ts';

const root = join(import.meta.dirname, '..');
const folder = process.argv[2] ?? join(root, 'docs/images');
/** Long enough for the demo to fill the timeline and to meet a line error. */
const DEMO_MS = 10_000;

async function photograph(page) {
  const save = (name) => page.screenshot({ path: join(folder, `${name}.png`) });
  const filter = page.getByLabel('Filter', { exact: true });
  const trace = page.getByRole('grid');

  await page.getByRole('tab', { name: 'zmntr' }).click();
  await page.getByText('ZMNTR>').click({ force: true });
  await page.keyboard.type('pt 0\n');
  await page.waitForTimeout(DEMO_MS);

  await filter.fill('sna.ru == "BIND"');
  await page.getByText('frames shown').waitFor();
  await trace.getByText('BIND').first().click();
  await filter.fill('');
  await filter.blur();
  await page.getByRole('treeitem', { name: 'Control' }).first().click();
  await page.mouse.move(0, 0);
  await page.getByText('frames shown').waitFor({ state: 'hidden' });
  await page.waitForTimeout(1000);
  await save('window');

  await page.emulateMedia({ colorScheme: 'light' });
  await page.setViewportSize({ width: 1280, height: 720 });
  await page.getByRole('tab', { name: 'Monitor' }).click();
  await page.getByRole('tab', { name: 'Log' }).click();
  await page.getByRole('log').waitFor();
  await save('monitor');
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
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, colorScheme: 'dark' });
  await page.goto(String(printed).match(/http:\S+/)[0]);
  await photograph(page);
} finally {
  await browser.close();
  server.kill('SIGINT');
  await stopped;
  rmSync(home, { recursive: true });
}
