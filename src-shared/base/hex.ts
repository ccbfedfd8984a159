import { UserError } from './user-error.ts';

const LOWER = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));
const UPPER = LOWER.map((digits) => digits.toUpperCase());

/** `C1`, as people write addresses and control bytes. */
export function hexByte(byte: number): string {
  return UPPER[byte & 0xff]!;
}

/** `4024`: upper case, padded to a number of digits. */
export function hexNumber(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}

/** `c193`, for programs. */
export function toHex(bytes: Uint8Array): string {
  let text = '';
  for (let i = 0; i < bytes.length; i++) text += LOWER[bytes[i]!]!;
  return text;
}

/** `C1 93`, for people. */
export function toSpacedHex(bytes: Uint8Array): string {
  return Array.from(bytes, hexByte).join(' ');
}

/** Reads pairs of digits, which blanks, commas, colons, dashes or `0x` may separate. */
export function parseHex(text: string): Uint8Array {
  const bytes: number[] = [];
  for (const { 0: group, index } of text.matchAll(/[^\s,:-]+/g)) {
    const digits = group.replace(/^0x/i, '');
    const stray = /[^0-9a-f]/iu.exec(digits);
    if (stray) {
      const column = index + group.length - digits.length + stray.index + 1;
      throw new UserError(`${JSON.stringify(stray[0])} at column ${column} is not a hex digit`);
    }
    if (digits.length % 2 !== 0 || digits === '') {
      throw new UserError(`the hex at column ${index + 1} needs two digits for each byte`);
    }
    for (let i = 0; i < digits.length; i += 2) bytes.push(parseInt(digits.slice(i, i + 2), 16));
  }
  return Uint8Array.from(bytes);
}
