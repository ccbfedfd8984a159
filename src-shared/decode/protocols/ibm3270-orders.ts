// The orders and the text that follow a 3270 command or attention key.
import { hexByte } from '../../base/hex.ts';
import type { TextBytes } from '../../base/text-bytes.ts';
import type { Dissection } from '../dissection.ts';
import { type CodePage, EBCDIC_GLYPHS, ebcdicGlyph, ebcdicText } from '../ebcdic.ts';
import { type Field, displayBytes } from '../field.ts';
import { PREVIEW_CHARACTERS, QUOTE, SPACE } from './data.ts';

export const TEXT: Field = { name: 'ibm3270.text', label: 'All text', type: 'text' };

/** Twelve bits in two printable characters, or fourteen plain bits where the top two are clear. */
export function bufferAddress(bytes: Uint8Array, at: number): number {
  const [high, low] = [bytes[at]!, bytes[at + 1]!];
  return high & 0xc0 ? ((high & 0x3f) << 6) | (low & 0x3f) : (high << 8) | low;
}

/** The true width is in the session's BIND, which one frame does not show. Nearly every screen has 80 columns. */
export function place(bytes: Uint8Array, at: number): string {
  const address = bufferAddress(bytes, at);
  return `${address} · row ${Math.floor(address / 80) + 1}, column ${(address % 80) + 1} of 80`;
}

function attribute(byte: number): string {
  const display = ['', '', 'bright', 'hidden'][(byte >> 2) & 3];
  const traits = [byte & 0x20 ? 'protected' : 'input', byte & 0x10 && 'numeric', display, byte & 0x01 && 'modified'];
  return traits.filter(Boolean).join(', ');
}

interface Order {
  name: string;
  /** With the order's own byte. */
  size: number;
  describe?: (bytes: Uint8Array, operandAt: number) => string;
}

/** In place of a size: a count follows, then that many pairs. */
const PAIRS = 0xff;
const ORDERS: Readonly<Record<number, Order>> = {
  0x05: { name: 'Program Tab', size: 1 },
  0x08: { name: 'Graphic Escape', size: 2 },
  0x11: { name: 'Set Buffer Address', size: 3, describe: place },
  0x12: { name: 'Erase Unprotected to Address', size: 3, describe: place },
  0x13: { name: 'Insert Cursor', size: 1 },
  0x1d: { name: 'Start Field', size: 2, describe: (bytes, at) => attribute(bytes[at]!) },
  0x28: { name: 'Set Attribute', size: 3 },
  0x29: { name: 'Start Field Extended', size: PAIRS },
  0x2c: { name: 'Modify Field', size: PAIRS },
  0x3c: {
    name: 'Repeat to Address',
    size: 4,
    describe: (bytes, at) => `“${ebcdicGlyph(bytes[at + 2]!)}” to ${place(bytes, at)}`,
  },
};
/** NUL, form feed, carriage return, new line, end of medium, duplicate, field mark and substitute may stand in text. */
const TEXT_CONTROLS = [0x00, 0x0c, 0x0d, 0x15, 0x19, 0x1c, 0x1e, 0x3f];
const EBCDIC_SPACE = 0x40;
const IS_TEXT = new Uint8Array(256).map((_, byte) => Number(byte >= EBCDIC_SPACE || TEXT_CONTROLS.includes(byte)));
const ORDER_SIZES = new Uint8Array(256).map((_, byte) => ORDERS[byte]?.size ?? 0);
/** Random bytes pass for orders and text this far about once in 300,000 times. */
const CONVINCING_BYTES = 64;
const textGlyphs = (codePage: CodePage): Uint8Array => EBCDIC_GLYPHS[codePage].map((glyph, byte) => glyph * IS_TEXT[byte]!);
const TEXT_GLYPHS_037 = textGlyphs('037');
const TEXT_GLYPHS_500 = textGlyphs('500');

function textEnd(bytes: Uint8Array, start: number): number {
  const { length } = bytes;
  let end = start;
  while (end < length && IS_TEXT[bytes[end]!] === 1) end++;
  return end;
}

/** 0 for a byte that starts no order. */
function orderSize(bytes: Uint8Array, at: number): number {
  const size = ORDER_SIZES[bytes[at]!]!;
  return size === PAIRS ? 2 + 2 * (bytes[at + 1] ?? 0) : size;
}

/**
 * Undefined if the bytes are not orders and text. The last order may go on in the next unit of the chain. The counting
 * stops once no other data could have passed, so that a later mistake is shown as one in a 3270 data stream.
 */
export function countOrders(bytes: Uint8Array, start: number): number | undefined {
  let orders = 0;
  for (let at = start; at < bytes.length && (orders === 0 || at < start + CONVINCING_BYTES); ) {
    if (IS_TEXT[bytes[at]!] === 1) at++;
    else if (ORDER_SIZES[bytes[at]!] === 0) return undefined;
    else {
      at += orderSize(bytes, at);
      orders++;
    }
  }
  return orders;
}

/** The runs of text, each without the blanks around it, as far as they fit a summary. */
function previewText(words: TextBytes, bytes: Uint8Array, start: number, glyphs: Uint8Array): void {
  const { length } = bytes;
  let room = PREVIEW_CHARACTERS;
  for (let at = start; at < length; ) {
    if (bytes[at] === EBCDIC_SPACE || IS_TEXT[bytes[at]!] === 0) {
      at += orderSize(bytes, at) || 1;
      continue;
    }
    if (room === PREVIEW_CHARACTERS) words.phrase(QUOTE.open);
    else if (room-- > 0) words.byte(SPACE);
    const shownEnd = words.translated(bytes, at, Math.min(length, at + room), glyphs);
    let end = shownEnd;
    while (end < length && bytes[end] === EBCDIC_SPACE) end++;
    if (end < length && IS_TEXT[bytes[end]!] === 1) return words.phrase(QUOTE.cutOff);
    let blanks = 0;
    while (bytes[shownEnd - 1 - blanks] === EBCDIC_SPACE) blanks++;
    words.length -= blanks;
    room -= shownEnd - at - blanks;
    at = end;
  }
  if (room < PREVIEW_CHARACTERS) words.phrase(QUOTE.close);
}

/** For bytes that `countOrders` has passed. */
export function dissectOrders(out: Dissection, start: number): void {
  const { bytes } = out;
  if (out.words) previewText(out.words, bytes, start, out.codePage === '037' ? TEXT_GLYPHS_037 : TEXT_GLYPHS_500);
  if (!out.wants(TEXT)) return;
  let text = '';
  for (let at = start, end; at < bytes.length; at = end) {
    const order = ORDERS[bytes[at]!];
    end = order ? at + orderSize(bytes, at) : textEnd(bytes, at);
    if (end === at) {
      out.item?.('Unknown order', hexByte(bytes[at]!), at, at + 1);
      end = at + 1;
    } else if (!order) {
      const run = ebcdicText(bytes, out.codePage, at, end);
      out.item?.('Text', run, at, end);
      if (run.trim()) text += (text && ' ') + run.trim();
    } else if (end > bytes.length) {
      out.item?.(order.name, 'goes on in the next unit', at, bytes.length);
    } else {
      out.item?.(order.name, order.describe?.(bytes, at + 1) ?? displayBytes(bytes.subarray(at + 1, end)), at, end);
    }
  }
  if (text) out.field?.(TEXT, text, start, bytes.length);
}
