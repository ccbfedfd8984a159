// The frame check sequence, CRC-16/X-25: x^16 + x^12 + x^5 + 1, low bit first, preset to ones, sent inverted.

export const FCS_SIZE = 2;
export const FCS_PRESET = 0xffff;
/** What the register holds after an undamaged frame and its FCS. */
export const FCS_RESIDUE = 0xf0b8;

const REFLECTED_POLYNOMIAL = 0x8408;

/** Row k advances a byte through k further zero bytes, which lets the loop take eight bytes a step. */
const TABLE = new Uint16Array(8 * 256);
for (let byte = 0; byte < 256; byte++) {
  let register = byte;
  for (let bit = 0; bit < 8; bit++) register = register & 1 ? (register >>> 1) ^ REFLECTED_POLYNOMIAL : register >>> 1;
  TABLE[byte] = register;
}
for (let at = 256; at < TABLE.length; at++) TABLE[at] = (TABLE[at - 256]! >>> 8) ^ TABLE[TABLE[at - 256]! & 0xff]!;

/** The CRC register after a range of bytes, not inverted. `before` carries on from earlier bytes. */
export function fcsRegister(bytes: Uint8Array, start = 0, end = bytes.length, before = FCS_PRESET): number {
  let register = before;
  let i = start;
  for (; i + 8 <= end; i += 8) {
    register =
      TABLE[bytes[i + 7]!]! ^
      TABLE[0x100 | bytes[i + 6]!]! ^
      TABLE[0x200 | bytes[i + 5]!]! ^
      TABLE[0x300 | bytes[i + 4]!]! ^
      TABLE[0x400 | bytes[i + 3]!]! ^
      TABLE[0x500 | bytes[i + 2]!]! ^
      TABLE[0x600 | ((register >> 8) ^ bytes[i + 1]!)]! ^
      TABLE[0x700 | ((register ^ bytes[i]!) & 0xff)]!;
  }
  for (; i < end; i++) register = (register >>> 8) ^ TABLE[(register ^ bytes[i]!) & 0xff]!;
  return register;
}

/** The FCS of address, control and information. Its low byte goes out first. */
export function computeFcs(bytes: Uint8Array): number {
  return fcsRegister(bytes) ^ 0xffff;
}

/** A copy of the bytes followed by an FCS, which is the right one unless given. */
export function appendFcs(bytes: Uint8Array, fcs = computeFcs(bytes)): Uint8Array {
  const checked = new Uint8Array(bytes.length + FCS_SIZE);
  checked.set(bytes);
  checked[bytes.length] = fcs & 0xff;
  checked[bytes.length + 1] = fcs >>> 8;
  return checked;
}

export function endsInGoodFcs(bytes: Uint8Array): boolean {
  return bytes.length > FCS_SIZE && fcsRegister(bytes) === FCS_RESIDUE;
}
