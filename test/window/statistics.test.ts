import { describe, expect, test } from 'vitest';
import { openTab, rowsOf, seriousViolations, shows, useBrowser } from '../support/browser.ts';
import { lacks } from '../support/needs.ts';
import { detailOf, openRecords, TROUBLED } from './scripted-line.ts';

const figuresOf = async (panel, table, station) =>
  (await rowsOf(panel.getByRole('table', { name: table }))).find((row) => row.Station.startsWith(station));

describe.skipIf(lacks('chromium'))('statistics', () => {
  const openWindow = useBrowser();

  test('of the live line grow, and its plots load with the view and share a cursor', async () => {
    const fetched = [];
    const page = await openWindow({ prepare: (page) => page.on('request', (request) => fetched.push(request.url())) });
    expect(fetched.join()).not.toContain('Statistics');
    const panel = await openTab(page, 'Statistics');
    await shows(panel.locator('figcaption'), /^Utilisation Peak [\d.]+ %\nGoodput.*\nErrors.*\nResponse time Peak/);
    expect(fetched.join()).toContain('Statistics');
    const frames = async () => Number((await figuresOf(panel, 'Traffic', 'Port 0:0')).Frames.replace(',', ''));
    const before = await frames();
    await expect.poll(frames).toBeGreaterThan(before);

    await panel.getByRole('slider', { name: 'Goodput' }).hover();
    await shows(
      panel.locator('figcaption'),
      /^Utilisation All: .*\nGoodput All: .*\nErrors and warnings All: \d+ · C1/,
    );
    const cursorsPx = (lines) => [...new Set(lines.map((line) => parseFloat(line.style.transform.slice(10))))];
    expect(await panel.locator('.u-cursor-x').evaluateAll(cursorsPx)).toEqual([expect.toSatisfy((px) => px > 0)]);
    for (const colorScheme of ['light', 'dark']) {
      await page.emulateMedia({ colorScheme });
      expect(await seriousViolations(page)).toEqual([]);
    }
  });

  test('of a file are exact, lead to the trace, and say what they cannot give', async () => {
    const page = await openWindow();
    await openRecords(page, TROUBLED);
    const panel = await openTab(page, 'Statistics');
    await shows(panel, 'does not give the rate of the line, so its utilisation is not known');
    expect(await figuresOf(panel, 'Traffic', 'C1')).toMatchObject({ Utilisation: '–', Damaged: '1', Resent: '1' });
    expect(await figuresOf(panel, 'Traffic', 'C3')).toMatchObject({ Frames: '2', Polls: '2', Unanswered: '2' });
    expect(await figuresOf(panel, 'Response time', 'C2')).toMatchObject({ Least: '10 ms', Median: '40 ms' });
    expect(await figuresOf(panel, 'Frames by type', 'Port')).toMatchObject({ SNRM: '4', UA: '2', I: '1' });

    await panel.getByRole('group', { name: 'Lines to plot' }).getByRole('button', { name: 'C2' }).click();
    const errors = panel.getByRole('slider', { name: 'Errors' });
    // The damaged frame comes 1.14 s after the first, behind an idle poll in the same step.
    for (const key of ['Home', 'ArrowRight', 'ArrowRight']) await errors.press(key);
    await expect.poll(() => errors.getAttribute('aria-valuetext')).toBe('At 1 s, All: 1 · C1: 1 · C3: 0');
    await errors.press('Enter');
    await shows(detailOf(page), /^Frame 25\b/);
    await page.keyboard.press('ArrowDown');
    await shows(detailOf(page), /^Frame 26\b/);
    await openTab(page, 'Statistics');
    await panel.getByRole('slider', { name: 'Goodput' }).click({ position: { x: 75, y: 30 } });
    await shows(detailOf(page), /^Frame 1\b/);

    const untimed = TROUBLED.map((record) => ({ ...record, timeUs: 0 }));
    await openRecords(page, untimed, 'untimed.jsonl');
    await shows(
      await openTab(page, 'Statistics'),
      /no plots, and no utilisation, goodput, response time or poll cycle/,
    );
    expect(await panel.getByRole('slider').count()).toBe(0);
    expect(await figuresOf(panel, 'Traffic', 'Port')).toMatchObject({ Frames: '53', Goodput: '–' });
  });
});
