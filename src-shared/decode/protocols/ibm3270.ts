// The 3270 data stream. A frame does not say that it carries one, so it is taken as such only where it reads as one.
import { hexByte } from '../../base/hex.ts';
import type { Dissection } from '../dissection.ts';
import { ebcdicGlyph, ebcdicText } from '../ebcdic.ts';
import { type Field, type ValueNames, displayBytes, flagAt, readNumber } from '../field.ts';
import { PREVIEW_CHARACTERS, quoted } from './data.ts';

const WRITES: ValueNames = { 0xf1: 'Write', 0xf5: 'Erase/Write', 0x7e: 'Erase/Write Alternate' };
const BARE_COMMANDS: ValueNames = {
  0x6f: 'Erase All Unprotected',
  0xf2: 'Read Buffer',
  0xf6: 'Read Modified',
  0x6e: 'Read Modified All',
};
const WRITE_STRUCTURED_FIELD = 0xf3;
const COMMANDS: ValueNames = { ...WRITES, ...BARE_COMMANDS, [WRITE_STRUCTURED_FIELD]: 'Write Structured Field' };

const PF_KEY_CODES = [
  ...[0xf1, 0xf2, 0xf3, 0xf4, 0xf5, 0xf6, 0xf7, 0xf8, 0xf9, 0x7a, 0x7b, 0x7c],
  ...[0xc1, 0xc2, 0xc3, 0xc4, 0xc5, 0xc6, 0xc7, 0xc8, 0xc9, 0x4a, 0x4b, 0x4c],
];
const ENTER = 0x7d;
const STRUCTURED_FIELD_KEY = 0x88;
/** These keys send nothing but themselves. */
const SHORT_READ_KEYS: ValueNames = { 0x6c: 'PA1', 0x6e: 'PA2', 0x6b: 'PA3', 0x6d: 'Clear' };
const KEYS: ValueNames = {
  ...SHORT_READ_KEYS,
  ...Object.fromEntries(PF_KEY_CODES.map((code, i) => [code, `PF${i + 1}`])),
  [ENTER]: 'Enter',
  [STRUCTURED_FIELD_KEY]: 'Structured field',
  0x60: 'No key',
  0x7e: 'Selector pen',
};

const COMMAND: Field = { name: 'ibm3270.command', label: 'Command', type: 'text', choices: Object.values(COMMANDS) };
const KEY: Field = { name: 'ibm3270.aid', label: 'Attention key', type: 'text', choices: Object.values(KEYS) };
const CURSOR: Field = { name: 'ibm3270.cursor', label: 'Cursor', type: 'number' };
const TEXT: Field = { name: 'ibm3270.text', label: 'All text', type: 'text' };
const WRITE_CONTROL = [
  flagAt(1, 0x08, 'ibm3270.print', 'Start printer'),
  flagAt(1, 0x04, 'ibm3270.alarm', 'Sound alarm'),
  flagAt(1, 0x02, 'ibm3270.restore', 'Restore keyboard'),
  flagAt(1, 0x01, 'ibm3270.resetmdt', 'Reset modified tags'),
];

export const IBM3270_FIELDS = [COMMAND, ...WRITE_CONTROL, KEY, CURSOR, TEXT];

/** Twelve bits in two printable characters, or fourteen plain bits where the top two are clear. */
function bufferAddress(bytes: Uint8Array, at: number): number {
  const [high, low] = [bytes[at]!, bytes[at + 1]!];
  return high & 0xc0 ? ((high & 0x3f) << 6) | (low & 0x3f) : (high << 8) | low;
}

/** The true width is in the session's BIND, which one frame does not show. Nearly every screen has 80 columns. */
function place(bytes: Uint8Array, at: number): string {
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
  /** With the order's own byte. `pairs`: a count follows, then that many pairs. */
  size: number | 'pairs';
  describe?: (bytes: Uint8Array, operandAt: number) => string;
}

const SET_BUFFER_ADDRESS = 0x11;
const ORDERS: Readonly<Record<number, Order>> = {
  0x05: { name: 'Program Tab', size: 1 },
  0x08: { name: 'Graphic Escape', size: 2 },
  [SET_BUFFER_ADDRESS]: { name: 'Set Buffer Address', size: 3, describe: place },
  0x12: { name: 'Erase Unprotected to Address', size: 3, describe: place },
  0x13: { name: 'Insert Cursor', size: 1 },
  0x1d: { name: 'Start Field', size: 2, describe: (bytes, at) => attribute(bytes[at]!) },
  0x28: { name: 'Set Attribute', size: 3 },
  0x29: { name: 'Start Field Extended', size: 'pairs' },
  0x2c: { name: 'Modify Field', size: 'pairs' },
  0x3c: {
    name: 'Repeat to Address',
    size: 4,
    describe: (bytes, at) => `“${ebcdicGlyph(bytes[at + 2]!)}” to ${place(bytes, at)}`,
  },
};
/** NUL, form feed, carriage return, new line, end of medium, duplicate, field mark and substitute may stand in text. */
const TEXT_CONTROLS = [0x00, 0x0c, 0x0d, 0x15, 0x19, 0x1c, 0x1e, 0x3f];
const IS_TEXT = new Uint8Array(256).map((_, byte) => Number(byte >= 0x40 || TEXT_CONTROLS.includes(byte)));

/** Where the order or the run of text that starts here ends. Undefined at a byte that 3270 does not have. */
function elementEnd(bytes: Uint8Array, start: number): number | undefined {
  let end = start;
  while (end < bytes.length && IS_TEXT[bytes[end]!]) end++;
  if (end > start) return end;
  const size = ORDERS[bytes[start]!]?.size;
  return size && start + (size === 'pairs' ? 2 + 2 * (bytes[start + 1] ?? 0) : size);
}

/** Undefined if the bytes are not orders and text. The last order may go on in the next unit of the chain. */
function countOrders(bytes: Uint8Array, start: number): number | undefined {
  let orders = 0;
  let at: number | undefined = start;
  for (; at !== undefined && at < bytes.length; at = elementEnd(bytes, at)) orders += 1 - IS_TEXT[bytes[at]!]!;
  return at === undefined ? undefined : orders;
}

/** Returns a preview of the text, with a blank before it. */
function dissectOrders(out: Dissection, start: number): string {
  const { bytes } = out;
  let text = '';
  for (let at = start; at < bytes.length && (out.field || text.length <= PREVIEW_CHARACTERS);) {
    const end = elementEnd(bytes, at)!;
    const order = ORDERS[bytes[at]!];
    if (!order) {
      const run = ebcdicText(bytes, out.codePage, at, end);
      out.item?.('Text', run, at, end);
      if (run.trim()) text += (text && ' ') + run.trim();
    } else if (end > bytes.length) {
      out.item?.(order.name, 'goes on in the next unit', at, bytes.length);
    } else {
      out.item?.(order.name, order.describe?.(bytes, at + 1) ?? displayBytes(bytes.subarray(at + 1, end)), at, end);
    }
    at = end;
  }
  if (text) out.field?.(TEXT, text, start, bytes.length);
  return text && ` ${quoted(text)}`;
}

const STRUCTURED_FIELDS: ValueNames = {
  0x01: 'Read Partition',
  0x03: 'Erase/Reset',
  0x09: 'Set Reply Mode',
  0x40: 'Outbound 3270DS',
  0x81: 'Query Reply',
};

/** Each has a length, where 0 means the rest, then its kind. Undefined if they do not fill the frame. */
function structuredFields(bytes: Uint8Array, start: number): [number, number][] | undefined {
  const ranges: [number, number][] = [];
  let at = start;
  while (at + 3 <= bytes.length) {
    const size = readNumber(bytes, at, 2) || bytes.length - at;
    if (size < 3) return undefined;
    ranges.push([at, (at += size)]);
  }
  return at === bytes.length && ranges.length > 0 ? ranges : undefined;
}

function begin(out: Dissection, start: number, field: Field, name: string): string {
  out.section?.('3270 data stream', start, out.bytes.length);
  out.field?.(field, name, start, start + 1);
  return `3270 ${name}`;
}

function dissectStructured(out: Dissection, start: number, field: Field, name: string): string | undefined {
  const ranges = structuredFields(out.bytes, start + 1);
  if (!ranges) return undefined;
  const title = begin(out, start, field, name);
  const kindAt = (at: number): string => STRUCTURED_FIELDS[out.bytes[at + 2]!] ?? `Kind ${hexByte(out.bytes[at + 2]!)}`;
  for (const [from, to] of ranges) out.item?.(kindAt(from), displayBytes(out.bytes.subarray(from + 3, to)), from, to);
  return `${title}: ${kindAt(start + 1)}`;
}

function dissectOutbound(out: Dissection, start: number): string | undefined {
  const code = out.bytes[start]!;
  const size = out.bytes.length - start;
  const name = COMMANDS[code];
  if (!name) return undefined;
  if (code === WRITE_STRUCTURED_FIELD) return dissectStructured(out, start, COMMAND, name);
  if (code in BARE_COMMANDS) return size === 1 ? begin(out, start, COMMAND, name) : undefined;
  // Without an order, a write is as likely to be printer text that starts with a digit.
  if (size !== 2 && !countOrders(out.bytes, start + 2)) return undefined;
  const title = begin(out, start, COMMAND, name);
  out.header(WRITE_CONTROL, start);
  return title + dissectOrders(out, start + 2);
}

function dissectInbound(out: Dissection, start: number): string | undefined {
  const { bytes } = out;
  const code = bytes[start]!;
  const size = bytes.length - start;
  const name = KEYS[code];
  if (!name) return undefined;
  if (code === STRUCTURED_FIELD_KEY) return dissectStructured(out, start, KEY, name);
  if (size === 1) return code in SHORT_READ_KEYS ? begin(out, start, KEY, name) : undefined;
  const orders = size < 3 ? undefined : countOrders(bytes, start + 3);
  // The PF keys' codes are also letters and digits, so plain text after one proves nothing.
  if (orders === undefined || (orders === 0 && size > 3 && code !== ENTER)) return undefined;
  const title = begin(out, start, KEY, name);
  out.field?.(CURSOR, bufferAddress(bytes, start + 1), start + 1, start + 3, place(bytes, start + 1));
  return title + dissectOrders(out, start + 3);
}

/** Undefined, with nothing reported, if the bytes are not a 3270 data stream. */
export function dissect3270(out: Dissection, start: number): string | undefined {
  if (start >= out.bytes.length) return undefined;
  return out.isCommand ? dissectOutbound(out, start) : dissectInbound(out, start);
}
