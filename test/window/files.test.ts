import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { chooseFromMenu, rowsOf, shows, traceOf, upload, useBrowser } from '../support/browser.ts';
import { lacks, sample } from '../support/needs.ts';

const INFORMER = sample('informer213-activation.pcap');

function tshark(file, ...fields) {
  const args = ['-r', file, '-T', 'fields', ...fields.flatMap((field) => ['-e', field])];
  const lines = execFileSync('tshark', args, { encoding: 'utf8', stdio: 'pipe' }).split('\n').slice(0, -1);
  return lines.map((line) => line.split('\t'));
}

describe.skipIf(lacks('chromium', 'samples', 'tshark'))('a real capture in the window', () => {
  const openWindow = useBrowser();

  async function openSample(options) {
    const page = await openWindow(options);
    await upload(page, INFORMER);
    await shows(page.getByRole('heading', { level: 1 }), 'informer213-activation.pcap');
    await shows(page.getByRole('contentinfo'), '239 frames');
    return page;
  }

  test('shows all 239 frames with their directions, and both pcapng exports open in tshark', async () => {
    const page = await openSample({ viewport: { width: 1280, height: 3600 } });
    await page.getByRole('button', { name: 'Fold idle polls' }).click();
    const rows = new Map();
    for (const [key, n] of [
      ['Home', '1'],
      ['End', '239'],
    ]) {
      await traceOf(page).press(key);
      await expect.poll(async () => (await rowsOf(traceOf(page))).length).toBeGreaterThan(125);
      await expect.poll(() => rowsOf(traceOf(page))).toContainEqual(expect.objectContaining({ 'No.': n }));
      for (const row of await rowsOf(traceOf(page))) rows.set(row['No.'], row);
    }
    const shown = [...rows.values()];
    expect(shown.map((row) => [row['No.'], row['N(S)'], row['N(R)']])).toEqual(
      tshark(INFORMER, 'frame.number', 'sdlc.control.n_s', 'sdlc.control.n_r'),
    );
    // The line is two-way alternate and starts with the primary, so the turn passes with each P/F bit.
    let primarySpeaks = true;
    for (const row of shown) {
      expect(row.Direction, `frame ${row['No.']}`).toBe(primarySpeaks ? 'P → S' : 'P ← S');
      if (row['P/F']) primarySpeaks = !primarySpeaks;
    }

    for (const format of ['Capture (pcapng)', 'For Wireshark']) {
      const [download] = await Promise.all([page.waitForEvent('download'), chooseFromMenu(page, 'Export', format)]);
      expect(tshark(await download.path(), 'sdlc.control.n_r').flat()).toEqual(shown.map((row) => row['N(R)']));
    }
  });

  test('is read with the filter, the keyboard and the detail, and a reload keeps the place', async () => {
    const page = await openSample();
    const filter = page.getByLabel('Filter', { exact: true });
    await filter.fill('type == "I" && adress == 1');
    await shows(page.getByRole('banner'), /Column 16: .*address/);
    expect(await page.locator('mark').textContent()).toBe('adress');
    await filter.fill('length > 9999');
    await shows(page.getByRole('main'), 'No frame matches the filter');
    await filter.fill('sna.ru == "ACTPU"');
    await shows(page.getByRole('main'), '2 of 239 frames shown');

    await traceOf(page).press('Home');
    const detail = page.getByRole('region', { name: 'Frame detail' });
    await shows(detail, 'ACTPU');
    const lit = () => detail.locator('.hex .lit').evaluateAll((cells) => cells.map((cell) => cell.dataset.offset));
    await detail.getByRole('treeitem', { name: 'Control' }).first().hover();
    await expect.poll(lit).toEqual(['1']);
    await detail.locator('.hex [data-offset="0"]').click();
    await shows(detail.getByRole('treeitem', { selected: true }), 'Address');
    const inEbcdic = await detail.locator('.text').allInnerTexts();
    await detail.getByRole('button', { name: 'ASCII' }).click();
    expect(await detail.locator('.text').allInnerTexts()).not.toEqual(inEbcdic);

    const widthOfDetail = async () => Math.round((await detail.boundingBox()).width);
    const usualWidth = await widthOfDetail();
    await page.getByRole('separator', { name: 'Resize frame detail' }).press('ArrowLeft');
    await expect.poll(widthOfDetail).toBeGreaterThan(usualWidth);
    const [width, text] = [await widthOfDetail(), await detail.innerText()];
    await page.reload();
    await shows(page.getByRole('main'), '2 of 239 frames shown');
    await expect.poll(() => detail.innerText()).toBe(text);
    expect(Math.abs((await widthOfDetail()) - width)).toBeLessThanOrEqual(1);

    await chooseFromMenu(page, 'Export', 'Capture (pcapng)');
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('button', { name: 'Frames shown' }).click(),
    ]);
    expect(tshark(await download.path(), 'frame.number')).toHaveLength(2);
  });

  test('opens and closes a run of idle polls', async () => {
    const page = await openSample();
    const fold = traceOf(page)
      .getByRole('gridcell', { name: /idle polls/ })
      .first();
    const rowCount = async () => Number(await traceOf(page).getAttribute('aria-rowcount'));
    const polls = Number.parseInt(await fold.innerText());
    const folded = await rowCount();
    await fold.click();
    await expect.poll(rowCount).toBe(folded + 2 * polls);
    await page.keyboard.press('ArrowLeft');
    await expect.poll(rowCount).toBe(folded);
  });
});

describe.skipIf(lacks('chromium'))('a file that cannot be opened', () => {
  const openWindow = useBrowser();

  test('is refused with its reason, as text, and the line runs on', async () => {
    const page = await openWindow();
    await upload(page, { name: 'lab.answ', mimeType: 'text/plain', buffer: Buffer.from('TTGEN\n<b>Port</b>\n') });
    await shows(page.getByRole('alert'), /Could not open lab.answ[^]*\(2\).*<b>Port<\/b>/);
    await shows(page.getByRole('contentinfo'), 'Recording the demo');
  });
});
