import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BitDeframer } from '../../src-main/line/bit-deframer.ts';
import { encodeBits } from '../../src-main/line/bit-encoder.ts';
import { asReceived } from '../../src-main/line/outgoing-frame.ts';
import { SeededRandom } from '../../src-shared/base/random.ts';
import { MAX_FRAME_BYTES, isIntact } from '../../src-shared/frame/record.ts';
import { lacks, sample } from '../support/needs.ts';
import { forAll } from '../support/property.ts';
import { deframe, described, frameOf, packed, unpacked } from './support.ts';

const FLAG = '01111110';
const SNRM = '10000011 11001001 11100100 01011110';
const bits = (...parts) => parts.join('').replaceAll(' ', '');
const toNrzi = (text, level = 1) => [...text].map((bit) => (level ^= 1 - Number(bit))).join('');

describe('encoding', () => {
  test('sends SNRM low bit first between flags', () => {
    expect(unpacked(encodeBits([frameOf('C1 93')], 'nrz'))).toBe(bits(FLAG, SNRM, FLAG));
  });

  test('changes the NRZI level on a zero only', () => {
    const levels = unpacked(encodeBits([frameOf('C1 93')], 'nrzi'));
    expect(levels.slice(0, 16)).toBe(bits('00000001', '10101000'));
    expect(levels).toBe(toNrzi(bits(FLAG, SNRM, FLAG)));
  });

  test('inserts a zero after an FCS that ends in five ones', () => {
    const sent = unpacked(encodeBits([frameOf('C1 E0 2E 00 02 01 00 51 03 80 20 F1 C2')], 'nrz'));
    expect(sent.slice(-17)).toBe(bits('11011111 0', FLAG));
  });

  test('shares a flag between frames, but opens anew after an abort', () => {
    const sent = encodeBits([frameOf('C1 93'), frameOf('C1', { abort: true }), frameOf('C1 93')], 'nrz', true);
    expect(unpacked(sent)).toBe(bits(FLAG, SNRM, FLAG, '10000011 11111111', FLAG, SNRM, FLAG, '01111111'));
    expect(sent.frameEnds).toEqual([48, 64, 112]);
  });
});

describe('deframing, in NRZ and both polarities of NRZI and in pieces of every size', () => {
  test.each([
    ['flags that share a zero', ['011111101111110', SNRM, '011111101111110'], ['c193 good']],
    ['one flag between two frames', [FLAG, SNRM, FLAG, SNRM, FLAG], ['c193 good', 'c193 good']],
    ['idle ones', ['1'.repeat(21), FLAG, SNRM, FLAG, '1'.repeat(40), FLAG, '111', FLAG], ['c193 good']],
    ['a go-ahead', [FLAG, SNRM, FLAG, '01111111 1111'], ['c193 good']],
    ['bits before the first flag', [SNRM, FLAG, SNRM, FLAG], ['c193 good']],
    ['a runt and an empty frame', [FLAG, FLAG, '10101010', FLAG, SNRM, FLAG], ['55 short', 'c193 good']],
    ['an abort of seven ones', [FLAG, '10000011 11001000 1111111', FLAG, SNRM, FLAG], ['c113 aborted', 'c193 good']],
    ['what follows an abort', [FLAG, '10000011 11001001 11111111 0', SNRM, FLAG], ['c193 aborted']],
    ['a flipped bit', [FLAG, SNRM.replace('1', '0'), FLAG], ['c093 bad']],
    ['a bit too many', [FLAG, SNRM, '0', FLAG], ['c193 unaligned']],
    ['inserted zeros', [FLAG, '11111 0 111 11 0 11111 0 0', FLAG], ['ff7f short']],
    ['a flag straight after five ones', [FLAG, '00011111', FLAG], ['f8 short']],
  ])('%s', (_, parts, expected) => {
    const text = bits(...parts);
    for (const [encoding, levels] of [
      ['nrz', text],
      ['nrzi', toNrzi(text, 0)],
      ['nrzi', toNrzi(text, 1)],
    ]) {
      for (let pieceBits = 1; pieceBits <= text.length; pieceBits++) {
        expect(deframe(packed(levels), { encoding, pieceBits }).map(described)).toEqual(expected);
      }
    }
  });
});

test('a bad frame keeps the FCS that arrived', () => {
  expect(deframe(encodeBits([frameOf('C1 93', { fcs: 0x0f47 })], 'nrz'))).toMatchObject([{ receivedFcs: 0x0f47 }]);
});

test('no frame with one bit flipped is intact', () => {
  const text = unpacked(encodeBits([frameOf('C1 10 FF 7E 3F 00')], 'nrz'));
  for (let i = 0; i < text.length; i++) {
    const hit = text.slice(0, i) + (1 - Number(text[i])) + text.slice(i + 1);
    expect(deframe(packed(hit + '1'.repeat(16))).filter(isIntact)).toEqual([]);
  }
});

test('the longest frame passes, and a longer one is cut without spoiling the next', () => {
  const lengths = [MAX_FRAME_BYTES, MAX_FRAME_BYTES + 1, 3 * MAX_FRAME_BYTES, 2];
  const sent = lengths.map((length) => ({ bytes: new Uint8Array(length).fill(0xff) }));
  for (const pieceBits of [5, 8000, 1e9]) {
    const frames = deframe(encodeBits(sent, 'nrz'), { pieceBits });
    expect(frames.map((frame) => [frame.bytes.length, frame.damage ?? frame.fcs])).toEqual([
      [MAX_FRAME_BYTES, 'good'],
      [MAX_FRAME_BYTES, 'overlong'],
      [MAX_FRAME_BYTES, 'overlong'],
      [2, 'good'],
    ]);
  }
});

test('a frame still open when the bits stop is aborted', () => {
  const frames = [];
  const deframer = new BitDeframer('nrz', (frame) => frames.push(described(frame)));
  deframer.push(packed(bits(FLAG, FLAG)).levels);
  expect(deframer.midFrame).toBe(false);
  deframer.push(packed('10000011').levels);
  expect(deframer.midFrame).toBe(true);
  deframer.interrupt();
  expect([frames, deframer.midFrame]).toEqual([['c1 aborted'], false]);
});

test('any frames come back, each ending where it was sent', () => {
  const byte = fc.oneof(fc.constantFrom(0xff, 0x7e, 0x3f, 0xf8), fc.nat(255));
  const frame = fc.record({
    bytes: fc.array(byte, { minLength: 1, maxLength: 300, size: 'max' }).map((bytes) => Uint8Array.from(bytes)),
    fcs: fc.option(fc.nat(0xffff), { nil: undefined, freq: 2 }),
    abort: fc.boolean(),
  });
  const run = fc.tuple(fc.array(frame), fc.constantFrom('nrz', 'nrzi'), fc.integer({ min: 1, max: 999 }));
  forAll(run, ([frames, encoding, pieceBits]) => {
    const sent = encodeBits(frames, encoding);
    const received = deframe(sent, { encoding, pieceBits });
    expect(received.map(described)).toEqual(frames.map(asReceived).map(described));
    // An abort is known at its seventh one, which ones at the end of the data bring forward.
    const ends = received.map(({ endBit }, i) => (frames[i].abort ? sent.frameEnds[i] : endBit));
    expect(ends).toEqual(sent.frameEnds);
  });
});

test.each(['nrz', 'nrzi'])('noise gives the same frames by table as bit by bit in %s', (encoding) => {
  const noise = { levels: new SeededRandom(1).bytes(100_000), bitCount: 800_000 };
  const summary = (pieceBits) => deframe(noise, { encoding, pieceBits }).map((f) => `${described(f)} ${f.endBit}`);
  expect(summary(1).length).toBeGreaterThan(1000);
  expect(summary(noise.bitCount)).toEqual(summary(1));
});

test.skipIf(lacks('samples'))("reads the recording of spandsp's transmitter", () => {
  const expected = readFileSync(sample('spandsp-frames.txt'), 'utf8').trim().split('\n');
  const line = packed(readFileSync(sample('spandsp.bits'), 'utf8'));
  expect(expected).toHaveLength(21);
  for (const pieceBits of [1, 8, 13, line.bitCount]) {
    expect(deframe(line, { pieceBits }).map(described)).toEqual(expected.map((hex) => `${hex} good`));
  }
});
