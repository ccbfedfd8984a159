// Drives the window in Chromium, against the built `zscope serve`.
import axe from 'axe-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from './chromium.ts';
import { start } from './commands.ts';

/** Call it inside `describe`. It gives `openWindow`; any console error then fails the test that opened the window. */
export function useBrowser() {
  let browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());

  /** `args`, `home` and `env` go to `zscope serve`, and `prepare` gets the page before it loads. */
  return async function openWindow({ args = [], home, env, prepare, ...options } = {}) {
    const server = start('zscope', ['serve', '--port', '0', ...args], { home, env });
    const [address] = await server.shows('stdout', /http:\S+(?=\s)/);
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, ...options });
    const errors = [];
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    page.on('pageerror', (error) => errors.push(error.stack));
    onTestFinished(async () => {
      await page.close();
      expect(errors).toEqual([]);
    });
    await prepare?.(page);
    await page.goto(address);
    await page.getByRole('banner').waitFor();
    return page;
  };
}

/** Waits until an element's text matches. */
export function shows(locator, pattern) {
  return expect.poll(async () => (await locator.allInnerTexts()).join('\n').replace(/[^\S\n]/g, ' ')).toMatch(pattern);
}

export async function chooseFromMenu(page, menu, item) {
  await page.getByRole('button', { name: menu, exact: true }).click();
  await page.getByRole('menuitem', { name: item }).click();
}

export async function upload(page, file) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), chooseFromMenu(page, 'Open', 'File…')]);
  await chooser.setFiles(file);
}

export async function openTab(page, name) {
  await page.getByRole('tab', { name, exact: true }).click();
  return page.getByRole('tabpanel', { name, exact: true });
}

/** Types a line in zterm or zmntr once it shows its prompt, and returns the console. */
export async function typeIn(page, kind, line) {
  const panel = await openTab(page, kind);
  await shows(panel, new RegExp(`${kind.toUpperCase()}>\\s*$`));
  await panel.getByRole('textbox').focus();
  await page.keyboard.type(line);
  await shows(panel, `> ${line}`);
  await page.keyboard.press('Enter');
  return panel;
}

/** The rows of a table or of the trace that are drawn just now, as objects keyed by the column headings. */
export function rowsOf(table) {
  return table.evaluate((element) => {
    const [headings, ...rows] = [...element.querySelectorAll('tr, [role=row]')].map((row) =>
      [...row.children].map((cell) => cell.textContent.trim()),
    );
    return rows
      .filter((cells) => cells.length === headings.length)
      .map((cells) => Object.fromEntries(cells.map((text, index) => [headings[index], text])));
  });
}

export const traceOf = (page) => page.getByRole('grid', { name: 'Frames' });

export async function seriousViolations(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run({ resultTypes: ['violations'] }));
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}: ${node.failureSummary}`));
}
