import fc from 'fast-check';
import { expect, test } from 'vitest';
import { asyncFraming } from '../../src-main/line/framings/async.ts';
import { asReceived } from '../../src-main/line/outgoing-frame.ts';
import { concatBytes } from '../../src-shared/base/bytes.ts';
import { parseHex, toSpacedHex } from '../../src-shared/base/hex.ts';
import { MAX_FRAME_BYTES } from '../../src-shared/frame/record.ts';
import { forAll } from '../support/property.ts';
import { described, frameOf } from './support.ts';

function deframe(bytes, pieceBytes = bytes.length) {
  const frames = [];
  const deframer = asyncFraming.createDeframer((frame) => frames.push(frame));
  for (let i = 0; i < bytes.length; i += pieceBytes) deframer.push(bytes.subarray(i, i + pieceBytes));
  deframer.interrupt();
  return frames;
}

test.each([
  ['C1 93', {}, '7E C1 93 27 7A 7E'],
  ['26 03 26', {}, '7E 26 03 26 72 7D 5D 7E'],
  ['FF BF 81 F0 04 01 00 03 00', {}, '7E FF BF 81 F0 04 01 00 03 00 A6 58 7E'],
  ['7E 7D', { fcs: 0x017e }, '7E 7D 5E 7D 5D 7D 5E 01 7E'],
  ['C1 93', { abort: true }, '7E C1 93 7D 7E'],
])('sends %s %o', (hex, more, expected) => {
  expect(toSpacedHex(asyncFraming.encode(frameOf(hex, more)))).toBe(expected);
});

test.each([
  ['a runt and an empty frame', '7E 7E 55 7E C1 93 27 7A 7E', ['55 short', 'c193 good']],
  ['an escaped FCS', '7E 26 03 26 72 7D 5D 7E', ['260326 good']],
  ['any escaped byte', '7E C1 7D 31 3D DD 7E', ['c111 good']],
  ['one flag between two frames', '7E C1 93 27 7A 7E C1 73 29 9D 7E', ['c193 good', 'c173 good']],
  ['bytes before the first flag', '93 27 7D 7E C1 93 27 7A 7E', ['c193 good']],
  ['an abort, whose flag opens the next frame', '7E C1 93 7D 7E C1 93 27 7A 7E', ['c193 aborted', 'c193 good']],
  ['a flipped bit', '7E C1 92 27 7A 7E', ['c192 bad']],
  ['a frame that never ends', '7E C1 93 27', ['c19327 aborted']],
])('reads %s in pieces of every size', (_, hex, expected) => {
  const bytes = parseHex(hex);
  for (let size = 1; size <= bytes.length; size++) expect(deframe(bytes, size).map(described)).toEqual(expected);
});

test('the longest frame passes, and a longer one is cut without spoiling the next', () => {
  const sent = [MAX_FRAME_BYTES, MAX_FRAME_BYTES + 1, 2].map((length) => ({ bytes: new Uint8Array(length) }));
  const frames = deframe(concatBytes(sent.map(asyncFraming.encode)));
  expect(frames.map((frame) => [frame.bytes.length, frame.damage ?? frame.fcs])).toEqual([
    [MAX_FRAME_BYTES, 'good'],
    [MAX_FRAME_BYTES, 'overlong'],
    [2, 'good'],
  ]);
});

test('any frames come back', () => {
  const byte = fc.oneof(fc.constantFrom(0x7e, 0x7d, 0x5e, 0x5d), fc.nat(255));
  const bytes = fc.array(byte, { minLength: 1 }).map((list) => Uint8Array.from(list));
  forAll(fc.array(fc.record({ bytes, abort: fc.boolean() })), (frames) => {
    expect(deframe(concatBytes(frames.map(asyncFraming.encode)))).toEqual(frames.map(asReceived));
  });
});
