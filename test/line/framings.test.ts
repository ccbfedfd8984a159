import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FRAMINGS } from '../../src-main/line/framings/index.ts';
import { stunFraming } from '../../src-main/line/framings/stun.ts';
import { asReceived } from '../../src-main/line/outgoing-frame.ts';
import { concatBytes } from '../../src-shared/base/bytes.ts';
import { parseHex, toSpacedHex } from '../../src-shared/base/hex.ts';
import { MAX_FRAME_BYTES } from '../../src-shared/frame/record.ts';
import { crc, sdlcBridge } from '../adapters/stand-ins/devices.ts';
import { forAll } from '../support/property.ts';
import { described, frameOf } from './support.ts';

/** A dongle's own messages come among the frames, as `message`. */
function deframe(framing, bytes, pieceBytes = bytes.length) {
  const frames = [];
  const deframer = framing.createDeframer(
    (frame) => frames.push(frame),
    (message) => frames.push({ bytes: message, fcs: 'message' }),
  );
  for (let i = 0; i < bytes.length; i += pieceBytes) deframer.push(bytes.subarray(i, i + pieceBytes));
  deframer.interrupt();
  return frames;
}

/** What an SDLCBridge with its line looped back returns. */
function loopedBack(sent) {
  const parts = [];
  const device = sdlcBridge(
    (bytes) => parts.push(bytes),
    (frame) => device.fromLine(frame),
  );
  sent.forEach(device.fromHost);
  return concatBytes(parts);
}

const SENT = {
  async: [
    ['C1 93', {}, '7E C1 93 27 7A 7E'],
    ['26 03 26', {}, '7E 26 03 26 72 7D 5D 7E'],
    ['FF BF 81 F0 04 01 00 03 00', {}, '7E FF BF 81 F0 04 01 00 03 00 A6 58 7E'],
    ['7E 7D', { fcs: 0x017e }, '7E 7D 5E 7D 5D 7D 5E 01 7E'],
    ['C1 93', { abort: true }, '7E C1 93 7D 7E'],
  ],
  hdlcgw: [
    ['C1 93', {}, '7E C1 93 27 7A 7E'],
    ['C1 11', {}, '7E C1 7D 31 3D DD 7E'],
    ['1B 1B 1B', { fcs: 0x7e7d }, '7E 7D 3B 7D 3B 7D 3B 7D 5D 7D 5E 7E'],
  ],
  sdlcbridge: [
    ['C1 93', {}, 'C1 93 27 7A FF EF'],
    ['C1 10 FF', {}, 'C1 10 FF FF 63 0C FF EF'],
    ['C1 93', { fcs: 0x0f47 }, 'C1 93 47 0F FF EF'],
    ['C1 93', { abort: true }, 'C1 93 FF FE'],
  ],
  ibm3705: [['C1 93', {}, '7E C1 93 47 0F 7E']],
  stun: [['FD 3F', {}, '08 31 00 00 00 02 01 FD 3F']],
};

const READ = {
  async: [
    ['a runt and an empty frame', '7E 7E 55 7E C1 93 27 7A 7E', ['55 short', 'c193 good']],
    ['an escaped FCS', '7E 26 03 26 72 7D 5D 7E', ['260326 good']],
    ['any escaped byte', '7E C1 7D 31 3D DD 7E', ['c111 good']],
    ['one flag between two frames', '7E C1 93 27 7A 7E C1 73 29 9D 7E', ['c193 good', 'c173 good']],
    ['bytes before the first flag', '93 27 7D 7E C1 93 27 7A 7E', ['c193 good']],
    ['an abort, whose flag opens the next frame', '7E C1 93 7D 7E C1 93 27 7A 7E', ['c193 aborted', 'c193 good']],
    ['a flipped bit', '7E C1 92 27 7A 7E', ['c192 bad']],
    ['a frame that never ends', '7E C1 93 27', ['c19327 aborted']],
  ],
  hdlcgw: [
    ['a control frame', '7E FE 7D 21 7D 21 7D 20 4C 99 7E C1 73 29 9D 7E', ['fe0101004c99 message', 'c173 good']],
    ['a frame for station FE', '7E FE 01 01 00 B3 66 7E', ['fe010100 good']],
  ],
  sdlcbridge: [
    ['a good frame', 'C1 93 27 7A F0 B8 FF EF', ['c193 good']],
    ['a doubled FF', 'C1 10 FF FF 63 0C F0 B8 FF EF', ['c110ff good']],
    ['a bad FCS', 'C1 93 47 0F B1 C7 FF EF', ['c193 bad']],
    ['an abort', 'C1 93 FF FE C1 93 27 7A F0 B8 FF EF', ['c193 aborted', 'c193 good']],
    ['a pin in the middle of a frame', 'C1 FF F4 01 93 27 7A F0 B8 FF EF', ['01 message', 'c193 good']],
    ['the tail of a frame', '93 27 7A F0 B8 FF EF C1 93 27 7A F0 B8 FF EF', ['93277a short', 'c193 good']],
  ],
  ibm3705: [
    ['pads and repeated flags', '00 7E 7E C1 93 47 0F 7E AA 7E C1 11 47 0F 7E', ['c193 absent', 'c111 absent']],
    ['flags and near endings in data', '7E C1 10 7E 47 0F 47 47 0F 7E', ['c1107e470f47 absent']],
    ['the tail of a frame', '93 47 0F 7E 7E C1 73 47 0F 7E', ['93470f aborted', 'c173 absent']],
    ['a runt', '7E C1 47 0F 7E', ['c1 short']],
    ['a real FCS, which ends nothing', '7E C1 93 27 7A 7E', ['c193277a7e aborted']],
  ],
  stun: [
    ['the opening message', `08 31 00 02 00 1E 01 ${'08 31 '.repeat(15)} 08 31 00 00 00 02 01 FD 3F`, ['fd3f absent']],
    [
      'stray bytes and an empty message',
      '55 08 08 31 00 00 00 00 01 08 31 00 00 00 02 07 C1 73',
      ['5508 aborted', 'c173 absent'],
    ],
    ['a frame that never ends', '08 31 00 00 01 00 01 C1 93', ['c193 aborted']],
  ],
};

describe.each(Object.keys(FRAMINGS))('%s', (name) => {
  const framing = FRAMINGS[name];
  const carry = (frames) => {
    const sent = concatBytes(frames.map(framing.encode));
    return deframe(framing, name === 'sdlcbridge' ? loopedBack(sent) : sent);
  };
  const whole = framing.carriesFcs ? 'good' : 'absent';

  test.each(SENT[name])('sends %s %o', (hex, more, expected) => {
    expect(toSpacedHex(framing.encode(frameOf(hex, more)))).toBe(expected);
  });

  test.each(READ[name])('reads %s in pieces of every size', (_, hex, expected) => {
    const bytes = parseHex(hex);
    for (let size = 1; size <= bytes.length; size++)
      expect(deframe(framing, bytes, size).map(described)).toEqual(expected);
  });

  test('the longest frame passes, and a longer one is cut without spoiling the next', () => {
    const lengths = [MAX_FRAME_BYTES, ...(name === 'stun' ? [] : [MAX_FRAME_BYTES + 1]), 2];
    const frames = carry(lengths.map((length) => ({ bytes: new Uint8Array(length) })));
    expect(frames.map((frame) => [frame.bytes.length, frame.damage ?? frame.fcs])).toEqual(
      lengths.map((length) => (length > MAX_FRAME_BYTES ? [MAX_FRAME_BYTES, 'overlong'] : [length, whole])),
    );
  });

  const byte = fc.oneof(fc.constantFrom(0x7e, 0x7d, 0x5e, 0xff, 0xef, 0xfe, 0xf4, 0x47, 0x0f, 0x08, 0x31), fc.nat(255));
  const bytes = fc.array(byte, { minLength: 2 }).map((list) => Uint8Array.from(list));

  test('any frames that it accepts come back', () => {
    const frame = fc.record({ bytes, abort: framing.canSend.abort ? fc.boolean() : fc.constant(false) });
    forAll(fc.array(frame.filter((each) => !framing.refusal?.(each))), (frames) => {
      const expected = frames.map((each) =>
        framing.carriesFcs ? asReceived(each) : { bytes: each.bytes, fcs: whole },
      );
      expect(carry(frames)).toEqual(expected);
    });
  });

  test('noise reads the same a byte at a time', () => {
    forAll(fc.array(bytes), (parts) => {
      const noise = concatBytes(parts);
      expect(deframe(framing, noise, 1)).toEqual(deframe(framing, noise));
    });
  });
});

test('an SDLCBridge whose register holds FF spoils neither that frame nor the next', () => {
  let cases = 0;
  for (let fcs = 0; fcs <= 0xffff; fcs++) {
    const register = crc([0xc1, 0x93, fcs & 0xff, fcs >> 8]);
    if (register >> 8 !== 0xff && (register & 0xff) !== 0xff) continue;
    const sent = concatBytes([frameOf('C1 93', { fcs }), frameOf('C1 11')].map(FRAMINGS.sdlcbridge.encode));
    expect(deframe(FRAMINGS.sdlcbridge, loopedBack(sent))).toEqual([
      frameOf('C1 93', { fcs: 'bad', receivedFcs: fcs }),
      frameOf('C1 11', { fcs: 'good' }),
    ]);
    cases++;
  }
  expect(cases).toBe(511);
});

test("an HDLCGW's greeting starts with the hello and the rate of its specification", () => {
  const { greeting } = FRAMINGS.hdlcgw.dongle.createControl({ rateBps: 9600 });
  const [hello, rate] = deframe(FRAMINGS.hdlcgw, greeting).map((frame) => toSpacedHex(frame.bytes));
  expect([hello, rate]).toEqual(['FE 01 01 00 4C 99', 'FE 02 02 00 42 41 55 44 20 39 36 30 30 18 E8']);
  expect(FRAMINGS.hdlcgw.refusal(frameOf('FE 01 01 00', { fcs: 0x994c }))).toMatch(/take it for a command/);
});

test('a STUN header carries the group', () => {
  expect(toSpacedHex(stunFraming(9).encode(frameOf('C1 93')))).toBe('08 31 00 00 00 02 09 C1 93');
});
