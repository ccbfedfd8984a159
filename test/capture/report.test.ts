import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../support/chromium.ts';
import { lacks } from '../support/needs.ts';
import { exported, frame, polls } from './support.ts';

const MARKUP = '<img src=x><script>document.title="run"</script>';
const damaged = (seconds, hex = 'c111') => frame(seconds, 'command', hex, { fcs: 'bad' });

test.skipIf(lacks('chromium'))(
  'a report has findings first, links them to their frames, and keeps text as text',
  async () => {
    const data = frame(20, 'command', `c103${Buffer.from(MARKUP).toString('hex')}`, { comment: MARKUP });
    const { path } = await exported([...polls(50), damaged(9), ...polls(50, 10), data], 'html', {
      source: { title: MARKUP },
    });
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.setContent(readFileSync(path, 'utf8'));

    expect(await page.title()).toBe(`SDLC line report: ${MARKUP}`);
    expect(await page.locator('img, script, link, [src], a:not([href^="#"])').count()).toBe(0);
    expect(await page.locator('h2').allTextContents()).toEqual(['Findings', 'Statistics', 'Trace']);
    const card = page.locator('section.error', { hasText: 'Bad FCS' });
    expect((await card.locator('tbody td:first-child').allTextContents()).join(' ')).toBe(
      '97 98 99 100 101 102 103 104 105',
    );
    const targets = await page.locator('a').evaluateAll((links) => links.map((link) => link.hash));
    expect(targets).toContain('#f101');
    for (const target of new Set(targets)) expect(await page.locator(target).count()).toBe(1);
    expect(await page.locator('#trace ~ table tr').count()).toBeLessThan(15);
    expect(await page.locator('main').textContent()).toContain(`Comment: ${MARKUP}`);
  },
);

test('a report of a huge capture is small, and says what it left out', async () => {
  const records = Array.from({ length: 20_000 }, (_, i) => frame(i, 'command', 'c103 0102'));
  records.at(-1).comment = 'the very last';
  const { path, warnings } = await exported(records, 'html');
  const page = readFileSync(path, 'utf8');
  expect(warnings).toContainEqual(expect.stringContaining('leaves out 16,999 frames from frame 3001 on'));
  expect(page).toMatch(/leaves out 16,999 frames.*the very last/s);
  expect(page.length).toBeLessThan(2_000_000);
});

test("a filter's report shows no other frame, and no finding of one", async () => {
  const records = [damaged(0, 'c2110a0b'), ...polls(5, 1), frame(8, 'command', 'c2030a0b'), damaged(9)];
  const page = readFileSync((await exported(records, 'html', { filter: 'address == 0xc1' })).path, 'utf8');
  expect(page).toContain('href="#f13"');
  expect(page).not.toMatch(/0A 0B|station C2/);
});
