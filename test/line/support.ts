import { parseHex, toHex } from '../../src-shared/base/hex.ts';
import { BitDeframer } from '../../src-main/line/bit-deframer.ts';

export const frameOf = (hex, more = {}) => ({ bytes: parseHex(hex), ...more });

/** `c193 good`, or with the damage in place of the FCS. */
export const described = (frame) => `${toHex(frame.bytes)} ${frame.damage ?? frame.fcs}`;

/** 0/1 text in line order, packed as the line layer takes it. */
export function packed(text) {
  const bits = text.replace(/\s/g, '');
  const levels = new Uint8Array(Math.ceil(bits.length / 8));
  for (let i = 0; i < bits.length; i++) levels[i >> 3] |= Number(bits[i]) << (i & 7);
  return { levels, bitCount: bits.length };
}

export function unpacked({ levels, bitCount }) {
  return Array.from({ length: bitCount }, (_, i) => (levels[i >> 3] >> (i & 7)) & 1).join('');
}

/** The frames in some bits that arrive `pieceBits` at a time, each with its `endBit`. */
export function deframe({ levels, bitCount }, { encoding = 'nrz', pieceBits = bitCount } = {}) {
  const frames = [];
  const deframer = new BitDeframer(encoding, (frame, endBit) => frames.push({ ...frame, endBit }));
  for (let bit = 0; bit < bitCount; bit += pieceBits) deframer.push(levels, bit, Math.min(bitCount, bit + pieceBits));
  return frames;
}
