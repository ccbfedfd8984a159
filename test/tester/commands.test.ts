import { once } from 'node:events';
import { copyFileSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { jsonLines, projectRoot, run, scratchFolder, start } from '../support/commands.ts';
import { lacks, sample } from '../support/needs.ts';
import { freePort } from '../support/free-port.ts';

const PATIENT = ['--t1', '20000'];

/** A secondary at C1 on loopback TCP, and the options that reach it. */
async function secondary(...options) {
  const port = await freePort();
  const far = start('zscope', ['station', 'secondary', '--line', `listen:${port}`, '--address', 'C1', ...options]);
  return { far, line: ['--line', `tcp:127.0.0.1:${port}`] };
}

test('scan, and its recording', async () => {
  const { line } = await secondary('--xid', '020001712345');
  const recording = join(scratchFolder(), 'scan.pcapng');
  const { status, stdout } = await run('zscope', ['scan', ...line, '--address', 'C1', ...PATIENT, '-w', recording]);
  expect(stdout).toMatch(/^C1 +XID +Format 0, PU type 2, IDBLK 017 IDNUM 12345.*\n1 of 1 address answered/);
  expect(status).toBe(0);
  const frames = jsonLines((await run('zscope', ['decode', recording, '--json'])).stdout);
  expect(frames.map(({ dir, type }) => `${dir} ${type}`)).toEqual(['command TEST', 'command XID', 'response XID']);
});

test('bert finds the faults that a station injects', async () => {
  const { line } = await secondary('--fault', 'bad-fcs every=10 if length > 2');
  const { status, stdout } = await run('zscope', [
    'bert',
    ...line,
    '--address',
    'C1',
    '--count',
    '50',
    ...PATIENT,
    '--json',
  ]);
  expect(JSON.parse(stdout)).toMatchObject({ frames: 50, good: 45, damaged: 5, frameErrorRate: 0.1 });
  expect(status).toBe(1);
});

test('bert and station each keep a ring of files, which ends with the last frame', async () => {
  const folders = [scratchFolder(), scratchFolder()];
  const ringIn = (folder) => ['-w', join(folder, 'line.pcapng'), '--ring-size', '10k', '--ring-files', '2'];
  const { far, line } = await secondary(...ringIn(folders[0]));
  const args = ['bert', ...line, '--address', 'C1', '--count', '150', ...PATIENT, ...ringIn(folders[1])];
  expect((await run('zscope', args)).status).toBe(0);
  await far.stop();
  const lastFrames = [];
  for (const folder of folders) {
    const names = readdirSync(folder).sort();
    expect(names).toHaveLength(2);
    const { stdout } = await run('zscope', ['decode', join(folder, names[1]), '--json']);
    expect(jsonLines(stdout).length).toBeLessThan(100);
    lastFrames.push(jsonLines(stdout).at(-1));
  }
  expect(lastFrames[0]).toMatchObject({ type: 'TEST', dir: 'response', info: lastFrames[1].info });
});

test('bert round a loop', async () => {
  const loop = createServer((socket) => socket.on('error', () => {}).pipe(socket)).listen(0, '127.0.0.1');
  onTestFinished(() => void loop.close());
  await once(loop, 'listening');
  const line = `tcp:127.0.0.1:${loop.address().port}`;
  const { status, stdout } = await run('zscope', ['bert', '--line', line, '--loopback', '--count', '20', ...PATIENT]);
  expect(stdout).toMatch(/20 sent: 20 good[^]*Bit error rate +0 \(below/);
  expect(status).toBe(0);
});

test("replay takes the file's reading options apart from the line's", async () => {
  const folder = scratchFolder();
  // SNRM C1 with its FCS between flags, lowest bit first, twice.
  const frame = '01111110' + '10000011' + '11001001' + '11100100' + '01011110' + '01111110';
  writeFileSync(join(folder, 'line.bits'), frame.repeat(2));
  const replayed = (...options) =>
    run('zscope', ['replay', 'line.bits', '--from', 'bits', '--line', 'emulated:a', '--json', ...options], {
      cwd: folder,
    });
  const [right, wrong] = await Promise.all([
    replayed('--file-encoding', 'nrz', '--encoding', 'nrzi', '--clock', 'internal'),
    replayed('--file-encoding', 'nrzi'),
  ]);
  expect(JSON.parse(right.stdout)).toMatchObject({ total: 2, sent: 2 });
  expect(wrong.status).toBe(2);
});

describe.skipIf(lacks('samples'))("the Informer's activation", () => {
  const capture = sample('informer213-activation.pcap');

  test("as messages delivers the host's seven requests, which the example rules answer", async () => {
    const { far, line } = await secondary('--hex', '--replies', join(projectRoot, 'examples/terminal.replies'));
    const recording = join(scratchFolder(), 'again.pcapng');
    const { status, stdout } = await run('zscope', [
      'replay',
      capture,
      ...line,
      '--messages',
      ...PATIENT,
      '--json',
      '-w',
      recording,
    ]);
    expect(JSON.parse(stdout)).toMatchObject({ total: 7, sent: 7, received: 7 });
    expect(status).toBe(0);
    const original = jsonLines((await run('zscope', ['decode', capture, '--json'])).stdout);
    const requests = [17, 139, 149, 175, 193, 209, 231].map((n) => `${original[n - 1].info}\n`);
    expect((await far.stop()).stdout).toBe(requests.join(''));
    const answers = jsonLines(
      (await run('zscope', ['decode', recording, '--json', '--filter', 'sna.response'])).stdout,
    );
    expect(answers.map((frame) => frame['sna.ru'])).toEqual([
      'ACTPU',
      'ACTLU',
      'BIND',
      'SDT',
      'CLEAR',
      'UNBIND',
      'BIND',
    ]);
  });

  test('is not overwritten by its own replay', async () => {
    const copy = join(scratchFolder(), 'copy.pcap');
    copyFileSync(capture, copy);
    const result = await run('zscope', ['replay', copy, '--line', 'emulated:a', '-w', copy]);
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('would overwrite') });
  });
});

const station = ['station', 'secondary', '--address', 'C1', '--line'];
test.each([
  [['bert', '--line', 'emulated:a'], 'give --address for a secondary, or --loopback'],
  [['bert', '--line', 'listen:0', '--internal'], 'cannot loop itself'],
  [['scan', '--line', 'emulated:a', '--address', 'C8-C1'], 'from low to high'],
  [[...station, 'emulated:a', '--fault', 'drop every=0'], "--fault 'drop every=0': every must be"],
  [[...station, 'listen:0?framing=stun', '--fault', 'abort'], 'cannot send an abort'],
])('%j is refused', async (args, message) => {
  expect(await run('zscope', args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
