import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { pcapFile } from '../import/capture-files.ts';
import { FOUR } from '../import/frames.ts';
import { chooseFromMenu, rowsOf, seriousViolations, shows, traceOf, upload, useBrowser } from '../support/browser.ts';
import { scratchFolder } from '../support/commands.ts';
import { dropFiles, paste } from '../support/drop-and-paste.ts';
import { lacks } from '../support/needs.ts';
import { EMULATED_LINE, HEX_LOG, REAL_LINE, THREE_LINES } from '../workbench/files-samples.ts';

const button = (page, name) => page.getByRole('button', { name, exact: true });
const showsTitle = (page, title) => shows(page.getByRole('heading', { level: 1 }), title);
const column = (page, name) => expect.poll(async () => (await rowsOf(traceOf(page))).map((row) => row[name]));

function saved(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

/** The window, and a way to list the files that its server holds on their way to or from it. */
async function withTransfers(openWindow, args) {
  const folder = scratchFolder();
  const page = await openWindow({ args, env: { TMPDIR: folder } });
  const entries = () => readdirSync(folder, { recursive: true, withFileTypes: true });
  const isTransfer = (entry) => entry.isFile() && entry.parentPath.includes('zscope-transfers-');
  return { page, transfers: () => expect.poll(() => entries().filter(isTransfer)) };
}

async function downloaded(page, action) {
  const [download] = await Promise.all([page.waitForEvent('download'), action()]);
  return readFileSync(await download.path());
}

describe.skipIf(lacks('chromium'))('opening and exporting', () => {
  const openWindow = useBrowser();

  test('a pasted hex log is decoded, and a guess about it is changed', async () => {
    const page = await openWindow();
    await paste(page, HEX_LOG);
    await showsTitle(page, 'Pasted text');
    await column(page, 'Type').toEqual(['SNRM', 'UA', 'I', 'RR']);
    await column(page, 'Direction').toEqual(['P → S', 'P ← S', 'P → S', 'P ← S']);
    await traceOf(page).getByRole('gridcell', { name: 'I', exact: true }).click();
    await shows(page.getByRole('region', { name: 'Frame detail' }), /FCS\s+.*good/);
    await shows(page.getByRole('main'), 'HELLO=THERE, STATION');
    await shows(page.getByRole('contentinfo'), /Recording the demo[^]*Read as hex text/);

    await button(page, 'See or change what was guessed…').click();
    await shows(page.getByLabel('Lines passed over'), '1 Line 3 trace, sent by Pat <b>today</b>');
    await shows(page.getByLabel('FCS'), 'Automatic: Present');
    expect(await seriousViolations(page)).toEqual([]);
    await page.getByLabel('Format').selectOption('DOS Sniffer');
    await button(page, 'Read again').click();
    await shows(page.getByRole('dialog').getByRole('alert'), 'does not start as a sniffer file does');
    await page.getByLabel('Format').selectOption({ index: 0 });
    await page.getByLabel('Primary and secondary').selectOption('Swapped');
    await page.getByLabel('Rate').press('Enter');
    await column(page, 'Direction').toEqual(['P ← S', 'P → S', 'P ← S', 'P → S']);
    await button(page, 'See or change what was guessed…').click();
    await page.getByLabel('Sent by', { exact: true }).selectOption('The primary only');
    await button(page, 'Read again').click();
    await column(page, 'Direction').toEqual(Array(4).fill('P → S'));

    await chooseFromMenu(page, 'Open', 'Paste text…');
    await page.getByLabel('Text to decode').press('Escape');
    await shows(page.locator('button:focus'), 'Open');

    // A text field keeps what is pasted into it.
    await chooseFromMenu(page, 'Open', 'Paste text…');
    await page.getByLabel('Text to decode').focus();
    await paste(page, 'C2 93');
    expect(await page.getByLabel('Text to decode').inputValue()).toBe('C2 93');
    expect(await seriousViolations(page)).toEqual([]);
    await button(page, 'Decode').click();
    await showsTitle(page, 'Pasted text 2');
    await column(page, 'Addr').toEqual(['C2']);
    expect(await page.getByRole('button', { name: /^Close Pasted/ }).count()).toBe(2);
  });

  test('a dropped file that is ambiguous asks, even after a reload; one cut short shows its whole frames', async () => {
    const page = await openWindow();
    await dropFiles(page, [saved('three.vcd', THREE_LINES)], () => page.getByText('Drop to open').waitFor());
    await shows(page.getByRole('dialog'), /Could not read three.vcd[^]*D0, D1, D2/);
    await page.reload();
    await page.getByLabel('Data channel').selectOption('D2');
    expect(await seriousViolations(page)).toEqual([]);
    await button(page, 'Read again').click();
    await column(page, 'Addr').toEqual(['C3']);

    await dropFiles(page, [saved('cut.pcap', pcapFile(FOUR).subarray(0, -1))]);
    await column(page, 'Type').toEqual(['SNRM', 'UA', 'I']);
    await shows(page.getByRole('main'), /incomplete\. cut.pcap is cut short/);
  });

  test('a configuration asks before it stops a real line', async () => {
    const page = await openWindow({ args: [saved('real.answ', REAL_LINE)] });
    await shows(page.getByRole('contentinfo'), 'keeps the newest 512 MiB');
    const next = saved('next.answ', EMULATED_LINE);
    await dropFiles(page, [next]);
    await shows(page.getByRole('dialog'), /Stop the live line\?\s+real.answ is running/);
    await button(page, 'Cancel').click();
    await showsTitle(page, 'real.answ');
    await upload(page, next);
    await button(page, 'Stop the line').click();
    await showsTitle(page, 'next.answ');
  });

  test('a long file shows its progress, and is cancelled', async () => {
    const page = await openWindow();
    await upload(page, saved('long.txt', 'TX C1 11\nRX C1 11\n'.repeat(1_500_000)));
    await showsTitle(page, 'long.txt');
    await page.getByRole('progressbar', { name: 'Reading long.txt' }).waitFor();
    await button(page, 'Cancel reading long.txt').click();
    await shows(page.getByRole('main'), /stopped after frame \d+: it was cancelled/);
  });

  test('an upload that is cancelled opens nothing and leaves nothing, and the next one works', async () => {
    const { page, transfers } = await withTransfers(openWindow);
    const tools = await page.context().newCDPSession(page);
    const limit = (uploadThroughput) =>
      tools.send('Network.emulateNetworkConditions', {
        offline: false,
        latency: 0,
        downloadThroughput: -1,
        uploadThroughput,
      });
    await tools.send('Network.enable');
    await limit(100_000);
    await upload(page, saved('long.txt', 'TX C1 11\nRX C1 11\n'.repeat(1_500_000)));
    await transfers().toHaveLength(1);
    await button(page, 'Cancel uploading long.txt').click();
    await page.getByRole('progressbar', { name: 'Uploading long.txt' }).waitFor({ state: 'detached' });
    await transfers().toEqual([]);
    expect(await page.locator('body').innerText()).not.toContain('long.txt');

    await limit(-1);
    await upload(page, saved('log.txt', HEX_LOG));
    await showsTitle(page, 'log.txt');
  });

  test('an export that is cancelled downloads nothing and leaves nothing, and the next one works', async () => {
    const { page, transfers } = await withTransfers(openWindow, [
      saved('long.txt', 'TX C1 11\nRX C1 11\n'.repeat(250_000)),
    ]);
    const downloads = [];
    page.on('download', (download) => downloads.push(download.suggestedFilename()));
    await shows(page.getByRole('contentinfo'), '500,000 frames');
    await page.getByRole('progressbar', { name: 'Reading long.txt' }).waitFor({ state: 'detached' });
    await chooseFromMenu(page, 'Export', 'CSV');
    await button(page, 'Cancel exporting long-export.csv').click();
    await page.getByRole('progressbar', { name: /^Exporting/ }).waitFor({ state: 'detached' });
    await transfers().toEqual([]);

    await downloaded(page, () => chooseFromMenu(page, 'Export', 'Report'));
    expect(downloads).toEqual(['long-report.html']);
  });

  test('a report, a selection and what a format leaves out', async () => {
    const page = await openWindow({ args: [saved('log.txt', HEX_LOG)] });
    await column(page, 'No.').toHaveLength(4);
    expect(String(await downloaded(page, () => chooseFromMenu(page, 'Export', 'Report')))).toContain('log.txt');

    await downloaded(page, () => chooseFromMenu(page, 'Export', 'Classic pcap'));
    await shows(page.getByRole('alert'), /Exported 4 frames\s+log-export.pcap\s+.*direction/);

    await traceOf(page).getByRole('gridcell', { name: 'UA', exact: true }).click();
    await page.keyboard.press('Shift+ArrowDown');
    await expect.poll(() => traceOf(page).getByRole('row', { selected: true }).count()).toBe(2);
    await chooseFromMenu(page, 'Export', 'JSON Lines');
    const lines = String(await downloaded(page, () => button(page, 'Selected frames').click()));
    expect(lines.match(/"type":"\w+"/g)).toEqual(['"type":"UA"', '"type":"I"']);
  });
});
