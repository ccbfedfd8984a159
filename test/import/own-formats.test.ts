import { describe, expect, test } from 'vitest';
import { RECORDS, exported } from './capture-files.ts';
import { read } from './read.ts';
import { readFile, saved } from './support.ts';

const FRAMES = RECORDS.filter(({ kind }) => kind === 'frame');

describe.each(['text', 'csv', 'jsonl'])('%s', (format) => {
  const text = exported(format).toString();

  test('comes back with all that it holds', () => {
    expect(read(text, { pieceBytes: 5 }).records).toEqual(format === 'text' ? RECORDS : FRAMES);
    expect(read(text, { from: 'text' }).frames).toEqual(FRAMES);
  });

  test('as Windows saves it', () => {
    expect(read(Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')).frames).toEqual(FRAMES);
  });

  test('cut short gives its whole frames', async () => {
    const { frames, problem } = await readFile(saved(text.slice(0, text.lastIndexOf('blanks') + 12)));
    expect(frames).toEqual(FRAMES.slice(0, -1));
    expect(problem).toMatch(/is cut short at line \d+/);
  });
});

test('a newer version is refused', () => {
  const newer = [
    '# zscope text 2\n',
    '{"version":2,"address":1,"control":3}',
    'version,address,control,info\n2,1,3,\n',
  ];
  for (const text of newer) expect(() => read(text)).toThrow('written by a newer zscope');
});

test('CSV from a spreadsheet', () => {
  const heading = 'Trace of line 3;;;;\ninfo;length;Time;address;control\n';
  expect(read(`${heading}c8c9;2;0,5;193;16\n;;;;\n`)).toMatchObject({
    hex: ['c110c8c9'],
    timesUs: [500_000],
    skipped: { count: 1 },
  });
  expect(() => read(`${heading}12;2;0,5;193;16\n`)).toThrow(/line 3: info is "12".*spreadsheet/);
});

test('a CSV with renamed headings, a legacy code page or a missing time', () => {
  const { frames, note } = read(Buffer.from('Address,Control,Info,Dir Inferred,Comment\n1,3,,WAHR,Grüße', 'latin1'));
  expect(frames).toMatchObject([{ directionInferred: true, comment: 'Grüße' }]);
  expect(note).toContain('Windows-1252');
  expect(() => read('time,address,control,info\n,1,3,\n')).toThrow('line 2: its time is empty');
});

test('a wrong value is named with its line', () => {
  expect(() => read('{"address":193,"control":147}\n{"address":256,"control":1}\n')).toThrow(
    'damaged at line 2: address is 256',
  );
});

test('a JSON array is not mistaken for hex', () => {
  const frames = [{ address: 193, control: 16, info: 'c1c2c3' }];
  for (const indent of [0, 2])
    expect(() => read(JSON.stringify(frames, undefined, indent))).toThrow('one frame to a line');
});

test('the listing of decode is not mistaken for hex', () => {
  const listing = exported('text')
    .toString()
    .replace(/\t.*|^#.*\n/gm, '');
  expect(() => read(listing)).toThrow("lacks the frames' bytes");
});
