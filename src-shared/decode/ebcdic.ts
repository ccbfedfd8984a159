// EBCDIC code pages 037 (US, Canada) and 500 (international). Both hold exactly the characters of Latin-1.
import { parseHex } from '../base/hex.ts';
import { UserError } from '../base/user-error.ts';

export const CODE_PAGES = ['037', '500'] as const;
export type CodePage = (typeof CODE_PAGES)[number];

/** The Latin-1 code of each byte, as `iconv -f IBM037 -t LATIN1` and its twin give them. */
const LATIN1_OF: Record<CodePage, Uint8Array> = {
  '037': rows(
    '000102039c09867f978d8e0b0c0d0e0f101112139d8508871819928f1c1d1e1f',
    '80818283840a171b88898a8b8c050607909116939495960498999a9b14159e1a',
    '20a0e2e4e0e1e3e5e7f1a22e3c282b7c26e9eaebe8edeeefecdf21242a293bac',
    '2d2fc2c4c0c1c3c5c7d1a62c255f3e3ff8c9cacbc8cdcecfcc603a2340273d22',
    'd8616263646566676869abbbf0fdfeb1b06a6b6c6d6e6f707172aabae6b8c6a4',
    'b57e737475767778797aa1bfd0dddeae5ea3a5b7a9a7b6bcbdbe5b5dafa8b4d7',
    '7b414243444546474849adf4f6f2f3f57d4a4b4c4d4e4f505152b9fbfcf9faff',
    '5cf7535455565758595ab2d4d6d2d3d530313233343536373839b3dbdcd9da9f',
  ),
  '500': rows(
    '000102039c09867f978d8e0b0c0d0e0f101112139d8508871819928f1c1d1e1f',
    '80818283840a171b88898a8b8c050607909116939495960498999a9b14159e1a',
    '20a0e2e4e0e1e3e5e7f15b2e3c282b2126e9eaebe8edeeefecdf5d242a293b5e',
    '2d2fc2c4c0c1c3c5c7d1a62c255f3e3ff8c9cacbc8cdcecfcc603a2340273d22',
    'd8616263646566676869abbbf0fdfeb1b06a6b6c6d6e6f707172aabae6b8c6a4',
    'b57e737475767778797aa1bfd0dddeaea2a3a5b7a9a7b6bcbdbeac7cafa8b4d7',
    '7b414243444546474849adf4f6f2f3f57d4a4b4c4d4e4f505152b9fbfcf9faff',
    '5cf7535455565758595ab2d4d6d2d3d530313233343536373839b3dbdcd9da9f',
  ),
};

function rows(...hex: string[]): Uint8Array {
  return parseHex(hex.join(''));
}

const SOFT_HYPHEN = 0xad;
const NO_GLYPH = '.';

function latin1Glyph(code: number): string {
  const isVisible = (code >= 0x20 && code < 0x7f) || (code > 0xa0 && code !== SOFT_HYPHEN);
  return isVisible ? String.fromCharCode(code) : NO_GLYPH;
}

const glyphCode = (code: number): number => latin1Glyph(code).charCodeAt(0);

const GLYPHS_037 = LATIN1_OF['037'].map(glyphCode);
const GLYPHS_500 = LATIN1_OF['500'].map(glyphCode);

/** The Latin-1 code of the character to show for each byte, or of a dot where it has none. */
export const ebcdicGlyphs = (codePage: CodePage): Uint8Array => (codePage === '037' ? GLYPHS_037 : GLYPHS_500);
export const ASCII_GLYPHS = new Uint8Array(256).map((_, byte) => glyphCode(byte < 0x80 ? byte : 0));

export function ebcdicGlyph(byte: number, codePage: CodePage = '037'): string {
  return String.fromCharCode(ebcdicGlyphs(codePage)[byte]!);
}

export function asciiGlyph(byte: number): string {
  return String.fromCharCode(ASCII_GLYPHS[byte]!);
}

function textOf(bytes: Uint8Array, start: number, end: number, glyphs: Uint8Array): string {
  let text = '';
  for (let i = start; i < end; i++) text += String.fromCharCode(glyphs[bytes[i]!]!);
  return text;
}

/** For display: control characters come out as dots. */
export function ebcdicText(bytes: Uint8Array, codePage: CodePage = '037', start = 0, end = bytes.length): string {
  return textOf(bytes, start, end, ebcdicGlyphs(codePage));
}

export function asciiText(bytes: Uint8Array, start = 0, end = bytes.length): string {
  return textOf(bytes, start, end, ASCII_GLYPHS);
}

/** The byte for a character, if the code page has it. */
export function ebcdicByte(character: string, codePage: CodePage = '037'): number | undefined {
  const byte = LATIN1_OF[codePage].indexOf(character.codePointAt(0) ?? -1);
  return byte < 0 ? undefined : byte;
}

export function encodeEbcdic(text: string, codePage: CodePage = '037'): Uint8Array {
  return Uint8Array.from(text, (character) => {
    const byte = ebcdicByte(character, codePage);
    if (byte === undefined) throw new UserError(`EBCDIC code page ${codePage} has no ${JSON.stringify(character)}`);
    return byte;
  });
}
