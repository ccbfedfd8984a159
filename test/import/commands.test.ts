import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { jsonLines, run, start } from '../support/commands.ts';
import { pcapFile, pcapngFile } from './capture-files.ts';
import { FOUR, frameBits, nrzi } from './frames.ts';
import { clockChannel, dataChannel, sigrokFile } from './logic-files.ts';
import { readFile, saved } from './support.ts';

const decode = (input, ...options) => run('zscope', ['decode', '-', '--json', ...options], { input });
const types = (stdout) => jsonLines(stdout).map(({ type }) => type);
const TYPES = ['SNRM', 'UA', 'I', 'RR'];

test('a gzipped capture from standard input, cut short', async () => {
  const { status, stdout, stderr } = await decode(gzipSync(pcapngFile(FOUR).subarray(0, -10)));
  expect([status, types(stdout)]).toEqual([2, TYPES.slice(0, 3)]);
  expect(stderr).toMatch(/zscope: standard input is cut short.*after frame 3\n$/);
});

test('what was guessed is one line, and skipped lines can be shown', async () => {
  const log = 'Line 3\x1b[2J\nRX C1 93 27 7A\nTX C1 73 29 9D\n';
  expect((await decode(log)).stderr).toBe(
    "Note: read as hex text; the frames end in an FCS; the primary's frames are those marked as received; " +
      'skipped 1 line with no frame (--show-skipped).\n',
  );
  expect((await decode(log, '--show-skipped')).stderr).toContain('Skipped line 1: Line 3\\x1B[2J\n');
});

test('--code-page chooses the EBCDIC', async () => {
  const frame = 'TX C1 10 C8 C5 D3 D3 D6 4F';
  expect((await decode(frame)).stdout).toContain('HELLO|');
  expect((await decode(frame, '--code-page', '500')).stdout).toContain('HELLO!');
});

// A primary's side of a healthy link: SNRM, a poll, an I-frame, and polls that acknowledge two of the secondary's.
const ONE_END = ['c193', 'c111', 'c11040', 'c131', 'c151', 'c151'];

test.each([
  ['a pcap', pcapFile(ONE_END)],
  ['a log', ONE_END.join('\n')],
  ['line bits', `11${ONE_END.map((hex) => frameBits(hex)).join('')}11`],
])("%s of one end's frames says how to read it, and is read so with --dir", async (_, input) => {
  const check = async (...options) =>
    jsonLines((await run('zscope', ['check', '-', '--json', ...options], { input })).stdout);
  expect((await check()).find(({ code }) => code === 'invalid-nr').message).toContain('--dir');
  expect(await check('--dir', 'command')).toMatchObject([
    { code: 'no-response', message: expect.stringContaining('No secondary is heard at all') },
  ]);
});

test.each([
  ['marks', 'TX C1 93\nRX C1 73\nTX C1 11'],
  ['batches', pcapFile(Array(3000).fill('c111'))],
])('--dir overrules %s', async (_, input) => {
  const { stdout, stderr } = await decode(input, '--dir', 'response');
  const ways = new Set(jsonLines(stdout).map(({ dir, dirInferred }) => `${dir} ${dirInferred}`));
  expect([...ways]).toEqual(['response undefined']);
  expect(stderr).not.toMatch(/directions|primary/);
  const both = await decode('', '--dir', 'response', '--swap-sides');
  expect([both.status, both.stderr]).toEqual([2, expect.stringContaining('cannot be used with')]);
});

test('every option of a logic file', async () => {
  const bits = nrzi(`11${FOUR.map((hex) => frameBits(hex)).join('')}11`);
  const file = sigrokFile({ D0: clockChannel(bits.length, 9600), D1: dataChannel(bits, 9600) }, 96_000);
  const options = '--from sigrok --data D1 --clock 0 --encoding nrzi --rate 9600 --fcs yes'.split(' ');
  const { status, stdout, stderr } = await decode(file, ...options);
  expect([status, types(stdout)]).toEqual([0, TYPES]);
  expect(stderr).toContain('channel D1 is NRZI at 9,600 bit/s on the rising edges of channel D0');
});

test.each([
  ['a log', 'TX C1 93 27 7A\nRX C1 73 29 9D\nTX C1 11 3D DD\nRX C1 11 3D DD\n'],
  ['a pcap', pcapFile(['c193', 'c173', 'c111', 'c111'])],
])('%s that is still being written shows its frames', async (_, input) => {
  const decoder = start('zscope', ['decode', '-']);
  decoder.child.stdin.write(input);
  await decoder.shows('stdout', /UA/);
  decoder.child.stdin.end();
  expect((await decoder.finished).stdout.trim().split('\n')).toHaveLength(4);
});

test('reading reports its progress, and can be cancelled', async () => {
  const path = saved(pcapFile(Array(2000).fill(`c110${'40'.repeat(500)}`)));
  const progress = [];
  await readFile(path, { onProgress: (done) => progress.push(done) });
  expect(progress.length).toBeGreaterThan(2);
  expect(progress).toEqual([...progress.slice(0, -1).sort(), 1]);

  const stop = new AbortController();
  await expect(readFile(path, { signal: stop.signal, onProgress: () => stop.abort() })).rejects.toThrow('aborted');
});
