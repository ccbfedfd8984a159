import { expect, test } from 'vitest';
import { parseHex, toHex } from '../../src-shared/base/hex.ts';
import { decodeTextFile } from '../../src-shared/base/text-encoding.ts';
import { formatDuration, grouped, nearestName, printable } from '../../src-shared/base/text.ts';

test.each([
  ['UTF-8 with a mark', Buffer.from('\ufeffTerm “é” of a line')],
  ['UTF-16LE with a mark', Buffer.from('\ufeffTerm “é” of a line', 'utf16le')],
  ['UTF-16BE without one', Buffer.from('Term “é” of a line', 'utf16le').swap16()],
  ['Windows-1252', Buffer.from('Term \x93\xe9\x94 of a line', 'latin1')],
])('a text file in %s', (_, bytes) => {
  expect(decodeTextFile(bytes)).toBe('Term “é” of a line');
});

test.each([0, 7, 999, 1000, -1234, 1_234_567, 9615.38461, 0.0004, 2 ** 53])('%d is grouped as in English', (value) => {
  expect(grouped(value)).toBe(value.toLocaleString('en-US'));
});

test('hex is read in its usual spellings, and a mistake is placed', () => {
  expect(toHex(parseHex('0xC1, 0x93 c1:73 AABB'))).toBe('c193c173aabb');
  expect(() => parseHex('C1 9G')).toThrow('"G" at column 5 is not a hex digit');
  expect(() => parseHex('C1 931')).toThrow('the hex at column 4 needs two digits for each byte');
});

test('control characters and direction marks are spelled out', () => {
  expect(printable('a\x1b[2J\x9b\u202eé')).toBe('a\\x1B[2J\\x9B\\u202Eé');
});

test('a suggestion is made only when it is close', () => {
  expect(nearestName('ADRESS', ['address', 'control'])).toBe('address');
  expect(nearestName('zzzzzz', ['address', 'control'])).toBeUndefined();
});

test('durations are rounded for reading', () => {
  expect([0.123, 14.4, 1600, 33_040, 200_000, 7_260_000].map(formatDuration)).toEqual([
    '0.12 ms',
    '14 ms',
    '1.6 s',
    '33 s',
    '3 min 20 s',
    '2 h 1 min',
  ]);
});
