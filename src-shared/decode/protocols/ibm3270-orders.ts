// The orders and the text that follow a 3270 command or attention key.
import { hexByte } from '../../base/hex.ts';
import type { TextBytes } from '../../base/text-bytes.ts';
import type { Dissection } from '../dissection.ts';
import { type CodePage, ebcdicGlyph, ebcdicGlyphs, ebcdicText } from '../ebcdic.ts';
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
const textGlyphs = (codePage: CodePage): Uint8Array =>
  ebcdicGlyphs(codePage).map((glyph, byte) => glyph * IS_TEXT[byte]!);
const TEXT_GLYPHS_037 = textGlyphs('037');
const TEXT_GLYPHS_500 = textGlyphs('500');

function textEnd(bytes: Uint8Array, start: number): number {
  const { length } = bytes;
  let end = start;
  while (end < length && IS_TEXT[bytes[end]!] === 1) end++;
  return end;
}

/** 0 for a byte that starts no order. */
function orderSize(bytes: Uint8Array, at: number, end: number): number {
  const size = ORDER_SIZES[bytes[at]!]!;
  return size === PAIRS ? 2 + (at + 1 < end ? 2 * bytes[at + 1]! : 0) : size;
}

/** What some bytes read as. The last order may go on in the next unit of the chain. */
export type Stream = 'orders' | 'text alone' | 'other data';

/** It stops looking once no other data could have passed, so that a later mistake shows as one in a 3270 stream. */
export function readStream(bytes: Uint8Array, start: number, end: number): Stream {
  return readOn(bytes, start, end, start + CONVINCING_BYTES, false);
}

function readOn(bytes: Uint8Array, from: number, end: number, convincedAt: number, hasOrders: boolean): Stream {
  for (let at = from; at < end && !(hasOrders && at >= convincedAt);) {
    if (IS_TEXT[bytes[at]!] === 1) at++;
    else if (ORDER_SIZES[bytes[at]!] === 0) return 'other data';
    else {
      at += orderSize(bytes, at, end);
      hasOrders = true;
    }
  }
  return hasOrders ? 'orders' : 'text alone';
}

/** `readStream`, which also writes the runs of text, each without the blanks around it, as far as they fit a summary. */
export function previewStream(
  words: TextBytes,
  bytes: Uint8Array,
  start: number,
  end: number,
  codePage: CodePage,
): Stream {
  const glyphs = codePage === '037' ? TEXT_GLYPHS_037 : TEXT_GLYPHS_500;
  const convincedAt = start + CONVINCING_BYTES;
  let hasOrders = false;
  let room = PREVIEW_CHARACTERS;
  let at = start;
  while (at < end && room >= 0) {
    if (bytes[at] === EBCDIC_SPACE) at++;
    else if (IS_TEXT[bytes[at]!] === 0) {
      const size = orderSize(bytes, at, end);
      if (size === 0 && !(hasOrders && at >= convincedAt)) return 'other data';
      at += size || 1;
      hasOrders = true;
    } else {
      if (room === PREVIEW_CHARACTERS) words.phrase(QUOTE.open);
      else if (room-- > 0) words.byte(SPACE);
      const from = at;
      const shownEnd = words.translated(bytes, from, Math.min(end, from + room), glyphs);
      for (at = shownEnd; at < end && bytes[at] === EBCDIC_SPACE;) at++;
      if (at < end && IS_TEXT[bytes[at]!] === 1) room = -1;
      else {
        let trimmedEnd = shownEnd;
        while (bytes[trimmedEnd - 1] === EBCDIC_SPACE) trimmedEnd--;
        words.length -= shownEnd - trimmedEnd;
        room -= trimmedEnd - from;
      }
    }
  }
  if (room < PREVIEW_CHARACTERS) words.phrase(room < 0 ? QUOTE.cutOff : QUOTE.close);
  return readOn(bytes, at, end, convincedAt, hasOrders);
}

/** For bytes that `readStream` has passed. */
export function dissectOrders(out: Dissection, start: number): void {
  const { bytes } = out;
  if (out.words) previewStream(out.words, bytes, start, bytes.length, out.codePage);
  if (!out.wants(TEXT)) return;
  let text = '';
  for (let at = start, end; at < bytes.length; at = end) {
    const order = ORDERS[bytes[at]!];
    end = order ? at + orderSize(bytes, at, bytes.length) : textEnd(bytes, at);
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
