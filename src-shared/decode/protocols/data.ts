// Bytes that no protocol here explains: shown as text where they look like text, and otherwise as hex.
import { counted } from '../../base/text.ts';
import { Phrase, type TextBytes } from '../../base/text-bytes.ts';
import type { Dissection } from '../dissection.ts';
import { ASCII_GLYPHS, type CodePage, asciiText, ebcdicGlyph, ebcdicGlyphs, ebcdicText } from '../ebcdic.ts';

/** How much of a text fits a summary, and how much is looked at to tell that it is one. */
export const PREVIEW_CHARACTERS = 48;
const PREVIEW_BYTES = 12;
/** Random bytes pass for text in 4 places of 10; real text has only the odd control character. */
const TEXT_SHARE = 0.85;

export const QUOTE = { open: new Phrase(' “'), close: new Phrase('”'), cutOff: new Phrase('…”') };
export const DATA = new Phrase('Data');
const MORE_BYTES = new Phrase(' …');
export const SPACE = 0x20;

const EBCDIC_DOT = 0x4b;
const isPlain = (glyph: string): boolean => glyph !== '.' && glyph <= '~';
/** 1 for a byte that is plain text in EBCDIC and 256 for one that is in ASCII, so that one sum counts both. */
const PLAINNESS = new Uint16Array(256).map((_, byte) => {
  const isEbcdic = isPlain(ebcdicGlyph(byte)) || byte === EBCDIC_DOT;
  const isAscii = (byte >= 0x20 && byte < 0x7f) || byte === 0x0a || byte === 0x0d;
  return Number(isEbcdic) | (Number(isAscii) << 8);
});

function codeOfText(bytes: Uint8Array, start: number, end: number): 'EBCDIC' | 'ASCII' | undefined {
  const stop = Math.min(end, start + PREVIEW_CHARACTERS + 1);
  let sum = 0;
  for (let i = start; i < stop; i++) sum += PLAINNESS[bytes[i]!]!;
  const ebcdic = sum & 0xff;
  const ascii = sum >> 8;
  if (Math.max(ebcdic, ascii) < (stop - start) * TEXT_SHARE) return undefined;
  return ebcdic > ascii ? 'EBCDIC' : 'ASCII';
}

/** The start of some data, as text in quotes or as hex. */
export function previewData(words: TextBytes, bytes: Uint8Array, start: number, end: number, codePage: CodePage): void {
  const code = codeOfText(bytes, start, end);
  const stop = Math.min(end, start + (code ? PREVIEW_CHARACTERS : PREVIEW_BYTES));
  if (code) {
    words.phrase(QUOTE.open);
    words.translated(bytes, start, stop, code === 'EBCDIC' ? ebcdicGlyphs(codePage) : ASCII_GLYPHS);
  } else words.spacedHex(bytes, start, stop);
  if (stop < end) words.phrase(code ? QUOTE.cutOff : MORE_BYTES);
  else if (code) words.phrase(QUOTE.close);
}

/** Reports the rest of the frame, and adds nothing to the words. */
export function dissectData(out: Dissection, start: number, label = 'Data'): void {
  const { bytes } = out;
  const end = bytes.length;
  if (start >= end || !out.item) return;
  const code = codeOfText(bytes, start, end);
  out.section?.(label, start, end);
  out.item('Length', counted(end - start, 'byte'), start, end);
  if (code === 'EBCDIC') out.item('EBCDIC text', ebcdicText(bytes, out.codePage, start), start, end);
  if (code === 'ASCII') out.item('ASCII text', asciiText(bytes, start), start, end);
}

/** The same, and words it as a title and a preview, if there is any data: `Data “ENTER USERID”`. */
export function dissectTitledData(out: Dissection, start: number, title: string): void {
  const { bytes, words } = out;
  dissectData(out, start);
  words?.text(title);
  if (words && start < bytes.length) previewData(words, bytes, start, bytes.length, out.codePage);
}
