import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { listeningSecondary } from '../conformance/bench.ts';
import { chooseFromMenu, rowsOf, seriousViolations, shows, traceOf, upload, useBrowser } from '../support/browser.ts';
import { scratchFolder, start } from '../support/commands.ts';
import { freePort } from '../support/free-port.ts';
import { lacks } from '../support/needs.ts';
import { fillPortSetup, portsOf, setUpPort } from '../support/port-setup.ts';
import { fill, injectFault, openTool } from '../support/test-view.ts';

const press = (scope, name) => scope.getByRole('button', { name, exact: typeof name === 'string' }).click();
const resultsOf = (panel) => panel.getByRole('region', { name: 'Results' });

describe.skipIf(lacks('chromium'))('the Test view', () => {
  const openWindow = useBrowser();

  test('a new user tests a faulty station, follows the failure to its frame and saves the report', async () => {
    const page = await openWindow();
    await setUpPort(page, '0:2', { role: 'primary', lines: [await listeningSecondary()], addresses: 'C1' });
    const panel = await openTool(page, 'Conformance');
    expect(await panel.getByLabel('Address').inputValue()).toBe('C1');
    await press(panel, 'Timers and limits');
    // These cases never wait T1 out, so it can be long enough for any load.
    await fill(panel, { 'T1 (ms)': '20000' });
    await press(panel, /^Cases/);
    await panel.getByLabel('All cases').uncheck();
    await panel.getByLabel('Rejects an N(R) for a frame never sent').check();
    await press(panel, 'Start test…');
    await shows(page.getByRole('dialog'), /port 0:2[^]*resets the link many times/);
    await press(page, 'Reset and test');

    await shows(panel.getByRole('status'), /1 case failed[^]*1 passed, 1 failed/);
    await page.reload();
    const failures = panel.getByRole('list', { name: 'Failures' });
    await shows(
      failures,
      /Fail[^]*frmr-nr-ahead[^]*Rule[^]*bit Z[^]*Expected\s+FRMR.*Z\)\s+Seen\s+FRMR.*Y\)[^]*Received/,
    );
    expect(await seriousViolations(page)).toEqual([]);

    const [download] = await Promise.all([page.waitForEvent('download'), chooseFromMenu(page, 'Save report', 'HTML')]);
    expect(download.suggestedFilename()).toBe('conformance-secondary-C1.html');
    expect(readFileSync(await download.path(), 'utf8')).toMatch(/frmr-nr-ahead[^]*FRMR 31 60 04/);

    const link = failures.getByRole('button', { name: /^Show frame/ }).last();
    const n = await link.innerText();
    await link.click();
    await shows(traceOf(page).getByRole('row', { selected: true }), new RegExp(`^\\s*${n}\\b[^]*FRMR`));
  });

  test('a secondary port tests the primary that polls it', async () => {
    const [page, port] = [await openWindow(), await freePort()];
    await setUpPort(page, '0:2', { role: 'secondary', lines: [`listen:${port}`], addresses: 'C1' });
    const primary = start('zscope', [
      'station',
      'primary',
      '--line',
      `tcp:127.0.0.1:${port}`,
      '--address',
      'C1',
      '--t1',
      '5000',
    ]);
    await primary.shows('stderr', /Link up/);
    const panel = await openTool(page, 'Conformance');
    await press(panel, /^Cases/);
    await panel.getByLabel('All cases').uncheck();
    await panel.getByLabel('Resets the link after FRMR').check();
    await press(panel, 'Start test…');
    await press(page, 'Reset and test');
    await shows(resultsOf(panel), /Primary that polls C1[^]*2 passed, 0 failed[^]*frmr-received/);
    await shows(portsOf(page), /Station C1\s+Up/);
  });

  test('scans, measures and sends by hand, in the dark theme', async () => {
    const page = await openWindow({ colorScheme: 'dark' });
    await setUpPort(page, '0:2', { role: 'primary', lines: ['emulated:bench'], addresses: '41' });
    await setUpPort(page, '0:3', { role: 'secondary', lines: ['emulated:bench'], addresses: '41' });

    const scan = await openTool(page, 'Scan', '0:2');
    await fill(scan, { Addresses: '48-41' });
    await press(scan, 'Start scan');
    await shows(scan.getByRole('alert'), 'Addresses: Give a range from low to high');
    await fill(scan, { Addresses: '41', 'Wait at each (ms)': '20000' });
    await press(scan, 'Start scan');
    await shows(scan.getByRole('status'), '1 of 1 address answered');
    expect(await rowsOf(scan.getByRole('table'))).toMatchObject([{ Address: '41', Answer: 'XID' }]);
    expect(await seriousViolations(page)).toEqual([]);

    const faults = await injectFault(page, {
      port: '0:3',
      fault: 'Bad FCS',
      when: 'Every Nth frame',
      filter: 'length > 8',
    });
    const bert = await openTool(page, 'BERT', '0:2');
    await fill(bert, { 'Stop after (s)': '3600', 'Bytes in a frame': '16' });
    await press(bert, 'Start BERT');
    await shows(resultsOf(bert), /of \d+ frames failed/);
    await page.reload();
    await press(bert, 'Stop test');
    await shows(resultsOf(bert), /Stopped early[^]*\d+ damaged/);
    await openTool(page, 'Faults');
    await shows(faults.getByRole('listitem'), /Bad FCS on port 0:3[^]*every=5 if length > 8\s+[1-9]\d* hit/);
    expect(await seriousViolations(page)).toEqual([]);
    await press(faults, 'Clear all');
    await shows(faults, 'No fault is in force');

    const composer = await openTool(page, 'Composer', '0:2');
    await fill(composer, { 'Typed as': 'EBCDIC text', Data: 'HI' });
    await shows(composer.getByRole('group', { name: 'Preview' }), /TEST 41 P[^]*41 F3 C8 C9/);
    await fill(composer, { Frame: 'Any bytes, in hex…', Bytes: '41 73', 'Ends with': 'An abort' });
    await shows(composer.getByRole('group', { name: 'Preview' }), /abort[^]*Not legal: UA is a response/);
    await press(composer, 'Send frame');
    await shows(composer.getByRole('list', { name: /^Frames sent/ }), /\d+\s+Sent\s+41 73[^]*sent by hand/);
    expect(await seriousViolations(page)).toEqual([]);

    const loopback = await openTool(page, 'Loopback');
    await fill(loopback, { Frames: '2' });
    await press(loopback, 'Start self-test');
    await shows(loopback.getByRole('status'), 'Passed, on the adapter’s own loop');
  });

  test('says what an adapter cannot do', async () => {
    const page = await openWindow();
    const dialog = await fillPortSetup(page, '0:2', {
      role: 'primary',
      lines: [await listeningSecondary()],
      addresses: 'C1',
    });
    await fill(dialog, { Framing: 'Cisco STUN' });
    await press(dialog, 'Start');
    await dialog.waitFor({ state: 'detached' });
    const faults = await openTool(page, 'Faults', '0:2');
    await fill(faults, { Fault: 'Abort' });
    await press(faults, 'Inject fault');
    await shows(faults.getByRole('alert'), /cannot send an abort.*use drop/);
    const bert = await openTool(page, 'BERT');
    await fill(bert, { 'Frames come back from': 'The adapter’s own loop' });
    await press(bert, 'Start BERT');
    await shows(bert.getByRole('alert'), 'cannot loop itself, so it needs a loopback plug');
  });

  test('leads from a port that will not do to one that will, and replays a file to its rules', async () => {
    const page = await openWindow();
    const line = await listeningSecondary({});
    await setUpPort(page, '0:2', { role: 'monitor', lines: [line] });
    const replies = await openTool(page, 'Replies');
    await shows(replies, /No port can do this yet\s+Port 0:2 is a monitor/);
    await press(replies, 'Set up…');
    expect(await page.getByRole('radio', { name: /^Secondary/ }).isChecked()).toBe(true);
    await press(page.getByRole('dialog'), 'Cancel');

    await setUpPort(page, '0:4', { role: 'primary', lines: ['emulated:bench'], addresses: 'C1' });
    await setUpPort(page, '0:5', { role: 'secondary', lines: ['emulated:bench'], addresses: 'C1' });
    await openTool(page, 'Replies');
    await fill(replies, { 'Answers each message with': 'Rules', 'Rules, one a line': '\nPING -> "PONG"' });
    await shows(resultsOf(replies), 'Line 2: "PING" is not');
    expect(await seriousViolations(page)).toEqual([]);
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press(replies, 'Load rules from a file…')]);
    const buffer = Buffer.from('\ufeff"PING" -> "PONG", "ÉTÉ"\r\n', 'utf16le');
    await chooser.setFiles({ name: 'notepad.txt', mimeType: 'text/plain', buffer });
    await expect.poll(() => replies.getByLabel('Rules, one a line').inputValue()).toBe('"PING" -> "PONG", "ÉTÉ"\n');
    await press(replies, 'Set replies');
    await shows(replies.getByRole('table'), 'rules');

    const file = join(scratchFolder(), 'host.txt');
    writeFileSync(file, 'TX C1 93\nRX C1 73\nTX C1 10 50 49 4E 47\nRX C1 31\n');
    await upload(page, file);
    await shows(page.getByRole('navigation'), 'host.txt');
    await shows(traceOf(page), 'PING');
    const replay = await openTool(page, 'Replay', '0:4');
    await press(replay, 'Start replay…');
    await press(page.getByRole('dialog'), 'Replay');
    await shows(replay.getByRole('status'), '1 of 1 message delivered');
    await openTool(page, 'Replies');
    await expect.poll(() => rowsOf(replies.getByRole('table'))).toMatchObject([{ Received: '1', Sent: '2' }]);
  });
});
