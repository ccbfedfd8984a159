import { linkSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { exportCapture } from '../../src-main/capture/export-capture.ts';
import { parseFrameRanges } from '../../src-main/capture/exporters/selection.ts';
import { openCapture } from '../../src-main/capture/open-capture.ts';
import { EXPORT_FORMATS } from '../../src-shared/decode/export-formats.ts';
import { jsonLines, run, scratchFolder } from '../support/commands.ts';
import { EVERYTHING, PORT, captureOf, event, exported, frame, polls, recordsOf } from './support.ts';

const textOf = async (...args) => readFileSync((await exported(...args)).path, 'utf8');

describe('a selection', () => {
  const signals = (seconds, dcd) => event(seconds, { event: 'signals', signals: { dcd } });
  const lost = (seconds) => event(seconds, { event: 'frames-lost', count: 1, cause: 'overrun' });

  test('has its frames, the events among them, and the state of the line where it starts', async () => {
    const [one, two, three, four] = polls(2, 1);
    const records = [PORT, signals(0, false), one, lost(1), signals(1, true), two, three, lost(1.1), four, lost(2)];
    const { path, ...result } = await exported(records, 'pcapng', { frames: [[3, 4]] });
    expect(result).toEqual({ frames: 2, warnings: [] });
    const restated = [PORT, signals(1, true)].map((note) => ({ ...note, timeUs: three.timeUs }));
    expect(await recordsOf(path)).toEqual([...restated, three, lost(1.1), four]);
  });

  test('of a port has nothing of the others', async () => {
    expect(await recordsOf((await exported(EVERYTHING, 'pcapng', { port: 'port B' })).path)).toEqual(
      EVERYTHING.slice(-1),
    );
  });

  test('takes ranges in any order, with a filter, and warns of the gaps', async () => {
    const selection = { frames: parseFrameRanges('17-, 2-6,3,4-5'), filter: 'dir == "command"' };
    expect(jsonLines(await textOf(polls(10), 'jsonl', selection)).map(({ n }) => n)).toEqual([3, 5, 17, 19]);
    expect((await exported(polls(10), 'pcapng', selection)).warnings).toEqual([
      expect.stringContaining('false faults'),
    ]);
  });

  test.each(['', '0', '5-3', '-4', '1,,2', '1 2', 'x'])('refuses the range %j', (text) => {
    expect(() => parseFrameRanges(text)).toThrow('not a range of frames');
  });
});

test.each([
  ['pcapng', []],
  ['text', []],
  ['csv', [/5 line events, and with them the loss of 5 frames/]],
  ['jsonl', [/5 line events/]],
  ['pcap', [/3 damaged frames/, /2 ports/, /no direction/, /comments .* of 2 frames/, /5 line events/]],
])('%s says what it could not carry', async (format, patterns) => {
  expect((await exported(EVERYTHING, format)).warnings).toEqual(
    patterns.map((pattern) => expect.stringMatching(pattern)),
  );
});

test.each([
  ['=1+1', `'=1+1`],
  ['+1', `'+1`],
  ['-1', `'-1`],
  ['@SUM(A1)', `'@SUM(A1)`],
  [' =1', `' =1`],
  ['\t=1', '\\x09=1'],
  [`'kept`, `''kept`],
  ['a;=1', `"a;'=1"`],
  ['a\n=1', `"a\n'=1"`],
  ['a,"b"', '"a,""b"""'],
])('CSV writes the comment %j as %j', async (comment, cell) => {
  expect(await textOf([frame(0, 'command', 'c193', { comment })], 'csv')).toContain(`,${cell},`);
});

test('text has a line for each frame, whatever its time, and tells like frames apart', async () => {
  const poll = (timeUs, direction, more) => frame(0, direction, 'c193', { timeUs, ...more });
  const records = [
    poll(-1_500_000, 'command'),
    poll(-1, 'command', { injected: 'late' }),
    poll(12_000_034, 'command', { port: 'a b' }),
    poll(1_768_383_000_000_007, 'command'),
    frame(0.25, 'response', 'c173', { directionInferred: true }),
  ];
  const lines = (await textOf(records, 'text')).split('\n');
  expect(lines.map((line) => line.replace(/(SNRM P|UA F).*\t/, '$1\t'))).toEqual([
    '# zscope text 1',
    '      1     -1.500000  A  P>S  C1  SNRM P\t[C1 93] fcs=good',
    '      2     -0.000001  A  P>S  C1  SNRM P\t[C1 93] fcs=good injected="late"',
    '      3     12.000034  "a b"  P>S  C1  SNRM P\t[C1 93] fcs=good',
    '      4  2026-01-14T09:30:00.000007Z  A  P>S  C1  SNRM P\t[C1 93] fcs=good',
    '      5  2026-01-14T09:30:00.250000Z  A  S>P? C1  UA F\t[C1 73] fcs=good',
    '',
  ]);
  expect(lines.map((line) => line.includes('injected: late')).indexOf(true)).toBe(2);
});

test('CSV has each value under its name', async () => {
  const [names, values] = (await textOf([frame(0.5, 'command', 'c110ab')], 'csv'))
    .split('\n')
    .map((line) => line.split(','));
  expect(values).toHaveLength(names.length);
  const row = Object.fromEntries(names.map((name, i) => [name, values[i]]));
  expect(row).toMatchObject({
    n: '1',
    time: '1768383000.5',
    address: '193',
    type: 'I',
    pf: 'true',
    info: 'ab',
    damage: '',
  });
});

test.each(['text', 'csv', 'jsonl', 'html'])('%s holds nothing that steers a terminal', async (format) => {
  const text = '\x1b[2J\x9b\u202e\r';
  const records = [frame(0, 'command', 'c193', { port: text, comment: text, injected: text })];
  expect(await textOf(records, format)).not.toMatch(/[^\P{Cc}\t\n]|\p{Bidi_Control}/u);
});

describe('the place of an export', () => {
  test.each(EXPORT_FORMATS.map(({ name }) => name))('is as it was if %s is cancelled', async (format) => {
    const path = join(scratchFolder(), 'out');
    writeFileSync(path, 'earlier');
    const work = exportCapture(captureOf(polls(10)), path, { format, signal: AbortSignal.abort() });
    await expect(work).rejects.toThrow('aborted');
    expect([readdirSync(dirname(path)), readFileSync(path, 'utf8')]).toEqual([['out'], 'earlier']);
  });

  test('is never its input, under any name, nor an open recording', async () => {
    const { path } = await exported(EVERYTHING, 'pcapng');
    symlinkSync(path, `${path}.soft`);
    linkSync(path, `${path}.hard`);
    const { capture, loaded } = await openCapture(path);
    await loaded;
    for (const name of [path, `${path}.soft`, `${path}.hard`]) {
      await expect(exportCapture(capture, name, { format: 'csv' })).rejects.toThrow(
        'is the capture that is being read',
      );
    }
    await expect(exportCapture(capture, captureOf([]).paths[0], { format: 'csv' })).rejects.toThrow(
      'recording that is open',
    );
    await capture.close();
    expect(await recordsOf(path)).toEqual(EVERYTHING);
  });
});

test('zscope convert writes a report of the whole frames of a file that is cut short', async () => {
  const { path } = await exported(polls(10), 'pcapng');
  writeFileSync(path, readFileSync(path).subarray(0, -1));
  const { status, stderr } = await run('zscope', ['convert', path, `${path}.html`, '--frames', '11-']);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/Wrote 9 frames.*cut short/s)]);
  const page = readFileSync(`${path}.html`, 'utf8');
  expect(page).toMatch(/only the frames 11 onward.*Incomplete.*cut short/s);
  expect(page).not.toContain(dirname(path));
});
