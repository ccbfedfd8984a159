import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseHex, toSpacedHex } from '../../src-shared/base/hex.ts';
import { encodeFrame, isDefined, parseControl } from '../../src-shared/frame/control.ts';
import { appendFcs, computeFcs } from '../../src-shared/frame/fcs.ts';
import { describeFrmr, encodeFrmr, parseFrmr } from '../../src-shared/frame/frmr.ts';
import { frameWithFcs } from '../../src-shared/frame/record.ts';
import { forAll } from '../support/property.ts';

describe('FCS', () => {
  test.each([
    ['31 32 33 34 35 36 37 38 39', '6E 90'],
    ['C1 93', '27 7A'],
    ['C1 73', '29 9D'],
    ['FF BF', 'FB BD'],
    ['10 83 01', '74 F4'],
    ['C1 E0 2E 00 02 01 00 51 03 80 20 F1 C2', 'AA FB'],
  ])('of %s is %s', (content, fcs) => {
    expect(toSpacedHex(appendFcs(parseHex(content)))).toBe(`${content} ${fcs}`);
  });

  test('agrees with division one bit at a time', () => {
    forAll(fc.uint8Array({ maxLength: 40 }), (bytes) => {
      let register = 0xffff;
      for (let bit = 0; bit < bytes.length * 8; bit++) {
        register = (register >> 1) ^ ((register ^ (bytes[bit >> 3] >> (bit & 7))) & 1 ? 0x8408 : 0);
      }
      expect(computeFcs(bytes)).toBe(register ^ 0xffff);
    });
  });

  test('sorts what arrived into good, bad and short', () => {
    expect(frameWithFcs(parseHex('C1 93 27 7A'))).toEqual({ bytes: parseHex('C1 93'), fcs: 'good' });
    expect(frameWithFcs(parseHex('C1 93 47 0F'))).toEqual({
      bytes: parseHex('C1 93'),
      fcs: 'bad',
      receivedFcs: 0x0f47,
    });
    expect(frameWithFcs(parseHex('C1 93 27'))).toEqual({ bytes: parseHex('C1 93 27'), fcs: 'absent', damage: 'short' });
  });
});

describe('control field', () => {
  test.each([
    ['C1 54', 8, 'command', { type: 'I', ns: 2, nr: 2, pf: true }],
    ['C1 31', 8, 'response', { type: 'RR', nr: 1, pf: true }],
    ['C1 45', 8, 'response', { type: 'RNR', nr: 2, pf: false }],
    ['C1 59', 8, 'response', { type: 'REJ', nr: 2, pf: true }],
    ['C1 53', 8, 'command', { type: 'DISC', pf: true }],
    ['C1 53', 8, 'response', { type: 'RD', pf: true }],
    ['C1 17', 8, 'response', { type: 'RIM', pf: true }],
    ['C1 DF', 128, 'command', { type: 'SNRME', pf: true }],
    ['C1 FE 81', 128, 'command', { type: 'I', ns: 127, nr: 64, pf: true }],
    ['C1 05 FE', 128, 'response', { type: 'RNR', nr: 127, pf: false }],
  ])('%s in modulo %i as a %s', (hex, modulo, direction, fields) => {
    expect(parseControl(parseHex(hex), modulo, direction)).toMatchObject(fields);
    expect(toSpacedHex(encodeFrame({ address: 0xc1, ...fields }, modulo))).toBe(hex);
  });

  test('names what is undefined, and is absent from a frame too short for it', () => {
    expect(parseControl(parseHex('C1 0B'), 8, 'command').type).toBe('UNDEFINED');
    expect(parseControl(parseHex('C1 11 01'), 128, 'command').type).toBe('UNDEFINED');
    expect(parseControl(parseHex('C1 01'), 128, 'command')).toBeUndefined();
    expect([isDefined('UA', 'response'), isDefined('UA', 'command'), isDefined('SABM', 'command')]).toEqual([
      true,
      false,
      false,
    ]);
  });
});

describe('FRMR', () => {
  test.each([
    ['71 24 08', 8, { control: 0x71, vs: 2, vr: 1, rejectedResponse: false, reasons: ['z'] }],
    ['11 10 03', 8, { control: 0x11, vs: 0, vr: 0, rejectedResponse: true, reasons: ['w', 'x'] }],
    ['0A 05 C8 0B 04', 128, { control: 0x050a, vs: 100, vr: 5, rejectedResponse: true, reasons: ['y'] }],
  ])('%s', (hex, modulo, fields) => {
    expect(parseFrmr(parseHex(hex))).toEqual(fields);
    expect(toSpacedHex(encodeFrmr(fields, modulo))).toBe(hex);
  });

  test('gives X without the W that comes with it', () => {
    expect(describeFrmr(parseFrmr(parseHex('11 00 03')))).toBe('the frame may not carry information');
  });
});
