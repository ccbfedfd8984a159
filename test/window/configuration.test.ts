import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openTab, seriousViolations, shows, upload, useBrowser } from '../support/browser.ts';
import { projectRoot } from '../support/commands.ts';
import { lacks } from '../support/needs.ts';
import { portsOf } from '../support/port-setup.ts';

const EXAMPLE = join(projectRoot, 'examples', 'multipoint_broadcast.answ');
const original = readFileSync(EXAMPLE, 'utf8');
const textOf = (page) => page.getByRole('textbox', { name: 'Configuration text' });

describe.skipIf(lacks('chromium'))('the Configuration view', () => {
  const openWindow = useBrowser();

  test('writes a field into the text, keeps it through a reload, saves, applies and reverts', async () => {
    const page = await openWindow({ args: [EXAMPLE] });
    const view = await openTab(page, 'Configuration');
    await view.getByRole('button', { name: /Primary C2/ }).click();
    await view.getByLabel('T1', { exact: true }).selectOption({ label: '2 s' });
    await view.getByLabel('Address (hex)').fill('d2');
    await page.keyboard.press('Enter');
    await shows(view, 'select word 5074H');
    await page.reload();
    await shows(view.getByRole('status'), 'Apply restarts 0:0.');

    const [download] = await Promise.all([page.waitForEvent('download'), view.getByText('Save as…').click()]);
    expect(download.suggestedFilename()).toBe('multipoint_broadcast.answ');
    expect(readFileSync(await download.path(), 'utf8')).toBe(original.replace('00C2H POLLING', '00D2H 5074H'));

    await view.getByRole('button', { name: 'Apply' }).click();
    await shows(portsOf(page), /D2\s+Primary C2/);
    await shows(page.getByRole('heading', { level: 1 }), 'multipoint_broadcast.answ (changed)');
    await shows(view.getByRole('status'), 'This is what runs');

    await view.getByLabel('Half duplex').check();
    await shows(textOf(page), 'Option 08H');
    expect(await seriousViolations(page)).toEqual([]);
    await view.getByRole('button', { name: 'Revert' }).click();
    await expect.poll(() => view.getByLabel('Half duplex').isChecked()).toBe(false);
  });

  test('opens a file with errors at its errors, and runs it once they are mended', async () => {
    const page = await openWindow({ colorScheme: 'dark' });
    const faulty = original.replace('00C3H POLLING', 'C3 POLLING').replace('TTGEN', '#include "../outside.inc"\nTTGEN');
    await upload(page, { name: 'lab.answ', mimeType: 'text/plain', buffer: Buffer.from(faulty) });
    const problems = page.getByRole('list', { name: 'Errors and warnings' });
    await shows(problems, /Line 15\s+.*outside the recordings folder[^]*Line 33\s+the poll word C3 is not a number/);
    expect(await seriousViolations(page)).toEqual([]);

    await problems.getByRole('button', { name: /poll word/ }).press('Enter');
    expect(await page.locator('.cm-lintRange-error').last().innerText()).toBe('C3');
    await page.keyboard.type('C3H');
    await problems.getByRole('button', { name: /outside/ }).press('Enter');
    await page.keyboard.press('Home');
    await page.keyboard.type('* ');
    await shows(page.getByRole('main').getByRole('status').first(), 'Apply ends the demo');
    await page.getByRole('button', { name: 'Apply' }).click();
    await shows(portsOf(page), /Live line[^]*C3\s+Primary C3\s+Up/);
    await shows(page.getByRole('contentinfo'), /Recording ·/);
  });
});
