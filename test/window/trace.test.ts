import { describe, expect, test } from 'vitest';
import { rowsOf, seriousViolations, shows, traceOf, upload, useBrowser } from '../support/browser.ts';
import { lacks } from '../support/needs.ts';
import { TROUBLED_LINE } from './troubled-line.ts';

const detailOf = (page) => page.getByRole('region', { name: 'Frame detail' });
const filterOf = (page) => page.getByRole('combobox', { name: 'Filter', exact: true });
const selectedOf = (page) => traceOf(page).getByRole('row', { selected: true });
const numberCell = (page, n) => traceOf(page).locator('.n').getByText(`${n}`, { exact: true });

/** The frame is selected, on screen, and in the detail. */
async function isAt(page, n) {
  await shows(detailOf(page).getByRole('heading', { level: 2 }), new RegExp(`^Frame ${n} `));
  await shows(selectedOf(page), new RegExp(`^${n}\\s`));
}

async function goTo(page, n) {
  await page.keyboard.press('Control+g');
  await page.getByRole('textbox', { name: 'Go to frame' }).fill(`${n}`);
  await page.keyboard.press('Enter');
}

describe.skipIf(lacks('chromium'))('the trace', () => {
  const openWindow = useBrowser();

  async function openTroubledLine(options) {
    const page = await openWindow(options);
    await upload(page, TROUBLED_LINE);
    await shows(page.getByRole('contentinfo'), '111 frames');
    await shows(traceOf(page), /5 idle polls/);
    return page;
  }

  test('leads from finding to finding and along links, to frames that a fold, a filter or a port hides', async () => {
    const page = await openTroubledLine();
    await shows(traceOf(page), /3 idle polls[^]*DCD off[^]*The line went down: <b>unplugged<\/b>[^]*came up/);
    await traceOf(page).getByText('The line came up').click();
    await page.keyboard.press('ArrowUp');
    await shows(detailOf(page), /Line event.*after frame 23\s+The line went down/);
    await page.getByRole('group', { name: /^Timeline/ }).click({ position: { x: 8, y: 30 } });
    await isAt(page, 1);
    await page.keyboard.press('F6');
    expect(await page.evaluate(() => document.activeElement.ariaLabel)).toBe('Frames');
    await page.keyboard.press('F4');
    await isAt(page, 13);
    await selectedOf(page).getByRole('img', { name: 'Injected fault' }).waitFor();
    await page.getByRole('button', { name: 'Previous finding' }).click();
    await shows(page.getByRole('main'), /going round from the end/);
    await isAt(page, 16);
    await shows(selectedOf(page), /retransmission of 13/);
    await detailOf(page).getByRole('button', { name: 'Frame 17' }).first().click();
    await isAt(page, 17);
    await page.keyboard.press('Alt+ArrowLeft');
    await isAt(page, 16);
    await page.keyboard.press('Alt+ArrowRight');
    await isAt(page, 17);

    await page
      .getByRole('navigation')
      .getByRole('button', { name: /^(Port )?B\b/ })
      .click();
    await filterOf(page).fill('type == I');
    await shows(page.getByRole('main'), '1 of 111 frames shown');
    await goTo(page, 112);
    await shows(page.getByRole('search'), 'Type a number from 1 to 111');
    await goTo(page, 21);
    await isAt(page, 21);
    expect(await filterOf(page).inputValue()).toBe('');
    await page.reload();
    await isAt(page, 21);
    await page.getByRole('button', { name: 'Back', exact: true }).click();
    await shows(page.getByRole('main'), '1 of 111 frames shown');
    await expect.poll(() => rowsOf(traceOf(page))).toMatchObject([{ 'No.': '30' }]);
  });

  test('finds, comments, selects and copies', async () => {
    const page = await openTroubledLine({
      permissions: ['clipboard-read', 'clipboard-write'],
      timezoneId: 'Asia/Tokyo',
    });
    const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
    await page.keyboard.press('Control+f');
    const text = page.getByRole('textbox', { name: 'Find' });
    await text.fill('Hello');
    for (const [key, n] of [
      ['Enter', 13],
      ['F3', 16],
      ['Control+n', 30],
      ['Control+b', 16],
    ]) {
      await page.keyboard.press(key);
      await isAt(page, n);
    }
    expect(await detailOf(page).locator('.hex .found').allInnerTexts()).toEqual(['C8', 'C5', 'D3', 'D3', 'D6']);
    await page.getByLabel('Kind of search').selectOption('hex');
    await text.press('Enter');
    await shows(page.getByRole('search'), '"H" at column 1 is not a hex digit');
    await text.fill('40 F1');
    await text.press('Enter');
    await isAt(page, 32);
    const [pane, byte] = [detailOf(page), detailOf(page).locator('.hex .found').first()];
    const bottomOf = (part) => part.evaluate((element) => element.getBoundingClientRect().bottom);
    await expect.poll(async () => (await bottomOf(pane)) - (await bottomOf(byte))).toBeGreaterThanOrEqual(-1);
    await page.keyboard.press('Escape');

    await goTo(page, 16);
    await isAt(page, 16);
    await page.keyboard.press('Control+Alt+c');
    await page.getByRole('textbox', { name: 'Comment' }).fill('Ask <the> carrier');
    await page.keyboard.press('Enter');
    await selectedOf(page).getByRole('img', { name: 'Comment' }).waitFor();
    await shows(detailOf(page), 'Ask <the> carrier');

    await page.keyboard.press('Control+Alt+2');
    await page.keyboard.press('Shift+ArrowDown');
    await shows(page.getByRole('main'), 'Frames 16 to 17 selected');
    await page.keyboard.press('Control+c');
    await expect.poll(clipboard).toMatch(/^No\. .*\n 16 {2}18:30:00\.160 .*comment: Ask <the> carrier\n 17 .*RR.*\n$/);

    await page.keyboard.press('Control+Alt+5');
    await page.keyboard.press('Control+Home');
    await isAt(page, 1);
    await expect
      .poll(() => rowsOf(traceOf(page)))
      .toContainEqual(expect.objectContaining({ 'No.': '2', Delta: '0.010000' }));
    await numberCell(page, 2).hover();
    await page.mouse.down();
    await numberCell(page, 13).hover();
    await page.mouse.up();
    await shows(page.getByRole('main'), 'Frames 2 to 13 selected');
    await numberCell(page, 1).click({ modifiers: ['Shift'] });
    await numberCell(page, 1).click({ button: 'right' });
    await page.getByRole('menuitem', { name: 'Copy bytes as hex' }).click();
    await expect.poll(clipboard).toBe('C1 93\nC1 73\n');
  });

  test('completes a filter, makes one from a field, and remembers both and the theme', async () => {
    const page = await openTroubledLine({ colorScheme: 'dark' });
    const options = page.getByRole('listbox', { name: 'Suggestions' }).getByRole('option');
    await page.keyboard.press('Control+/');
    await page.keyboard.type('addr');
    await page.keyboard.press('Tab');
    await options.first().click();
    await shows(options, /0xC1\s+0xC2/);
    await page.keyboard.press('ArrowUp');
    expect(await seriousViolations(page)).toEqual([]);
    await page.keyboard.press('Enter');
    expect(await filterOf(page).inputValue()).toBe('address == 0xC2 ');
    await shows(page.getByRole('main'), '4 of 111 frames shown');
    await page.keyboard.press('Enter');
    await page.keyboard.press('Home');
    await isAt(page, 28);

    const direction = detailOf(page).getByRole('treeitem', { name: 'Direction' });
    await direction.hover();
    await direction.getByRole('button').click({ modifiers: ['Shift'] });
    await shows(page.getByRole('main'), '2 of 111 frames shown');

    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    expect(await background()).toBe('rgb(18, 22, 29)');
    await page.getByRole('button', { name: 'View', exact: true }).click();
    await page.getByRole('menuitemcheckbox', { name: 'Light' }).click();
    await page.reload();
    await page.getByRole('button', { name: 'Clear the filter' }).click();
    expect(await background()).toBe('rgb(255, 255, 255)');
    await filterOf(page).press('ArrowDown');
    await shows(options, /^address == 0xC2 && dir == "command"\s+recent\s+address == 0xC2\s+recent/);

    await goTo(page, 16);
    await isAt(page, 16);
    await page.keyboard.press('Control+f');
    expect(await seriousViolations(page)).toEqual([]);
    await page.keyboard.press('F1');
    await shows(page.getByRole('dialog', { name: 'Keyboard shortcuts' }), /Go to frame\s+Ctrl\+G/);
    expect(await seriousViolations(page)).toEqual([]);
  });
});
