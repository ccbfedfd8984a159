// Bytes that no protocol here explains: shown as text where they look like text, and otherwise as hex.
import { counted } from '../../base/text.ts';
import type { Dissection } from '../dissection.ts';
import { asciiText, ebcdicGlyph, ebcdicText } from '../ebcdic.ts';
import { displayBytes } from '../field.ts';

/** How much of a text fits a summary, and how much is looked at to tell that it is one. */
export const PREVIEW_CHARACTERS = 48;
const PREVIEW_BYTES = 12;
/** Random bytes pass for text in 4 places of 10; real text has only the odd control character. */
const TEXT_SHARE = 0.85;

const EBCDIC_DOT = 0x4b;
const isPlain = (glyph: string): boolean => glyph !== '.' && glyph <= '~';
const PLAIN_IN_EBCDIC = new Uint8Array(256).map((_, byte) => Number(isPlain(ebcdicGlyph(byte)) || byte === EBCDIC_DOT));

function codeOfText(bytes: Uint8Array, start: number, end: number): 'EBCDIC' | 'ASCII' | undefined {
  let ebcdic = 0;
  let ascii = 0;
  for (let i = start; i < end; i++) {
    const byte = bytes[i]!;
    ebcdic += PLAIN_IN_EBCDIC[byte]!;
    if ((byte >= 0x20 && byte < 0x7f) || byte === 0x0a || byte === 0x0d) ascii++;
  }
  if (Math.max(ebcdic, ascii) < (end - start) * TEXT_SHARE) return undefined;
  return ebcdic > ascii ? 'EBCDIC' : 'ASCII';
}

/** `“ENTER USERID”`, cut to fit a summary. */
export function quoted(text: string): string {
  return text.length > PREVIEW_CHARACTERS ? `“${text.slice(0, PREVIEW_CHARACTERS)}…”` : `“${text}”`;
}

/** Reports the rest of the frame, and returns a preview of it. */
export function dissectData(out: Dissection, start: number, label = 'Data'): string {
  const { bytes } = out;
  const end = bytes.length;
  if (start >= end) return '';
  const previewEnd = Math.min(end, start + PREVIEW_CHARACTERS + 1);
  const code = codeOfText(bytes, start, previewEnd);
  const textUpTo = (stop: number): string =>
    code === 'EBCDIC' ? ebcdicText(bytes, out.codePage, start, stop) : asciiText(bytes, start, stop);

  out.section?.(label, start, end);
  out.item?.('Length', counted(end - start, 'byte'), start, end);
  if (!code) return displayBytes(bytes.subarray(start), PREVIEW_BYTES);
  out.item?.(`${code} text`, textUpTo(end), start, end);
  return quoted(textUpTo(previewEnd));
}
