import { parseHex } from '../../src-shared/base/hex.ts';

/** An analyzed frame from literal bytes: a good SNA command in modulo 8, unless changed. */
export function frameOf(hex, { record = {}, ...changes } = {}) {
  return {
    n: 1,
    record: { kind: 'frame', timeUs: 1_500_000, port: '0:0', bytes: parseHex(hex), fcs: 'good', ...record },
    direction: 'command',
    directionInferred: false,
    modulo: 8,
    profile: 'sna',
    idle: false,
    findings: [],
    ...changes,
  };
}

export const response = { direction: 'response' };

export const BIND =
  'C1 64 2D 00 02 01 00 01 6B 80 00 31 01 03 03 B1 90 30 80 00 00 87 F8 00 00 02 00 00 00 00 00 18 50 20 50 7F 00 00' +
  ' 04 C3 C9 C3 E2 00';
export const SCREEN = 'C1 00 2C 00 02 01 00 01 03 80 20 F5 C3 11 C1 50 1D E8 D3 D6 C7 D6 D5 1D 40 13 3C C2 60 6D';
export const XID3 =
  'C1 BF 32 2B 05 D1 23 45 00 00 80 74 00 00 00 00 00 80 15 01 0B 31 00 04 09 00 00 00 00 07 00' +
  ' 0E 09 F4 D5 C5 E3 C1 4B C3 D7 F1 10 01 00';
