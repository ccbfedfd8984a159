// The 3270 data stream. A frame does not say that it carries one, so it is taken as such only where it reads as one.
import { hexByte } from '../../base/hex.ts';
import { Phrase, type TextBytes } from '../../base/text-bytes.ts';
import type { Dissection } from '../dissection.ts';
import type { CodePage } from '../ebcdic.ts';
import { type Field, type ValueNames, displayBytes, flagAt, readNumber } from '../field.ts';
import { type Stream, TEXT, bufferAddress, dissectOrders, place, previewStream, readStream } from './ibm3270-orders.ts';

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
const WRITE_CONTROL = [
  flagAt(1, 0x08, 'ibm3270.print', 'Start printer'),
  flagAt(1, 0x04, 'ibm3270.alarm', 'Sound alarm'),
  flagAt(1, 0x02, 'ibm3270.restore', 'Restore keyboard'),
  flagAt(1, 0x01, 'ibm3270.resetmdt', 'Reset modified tags'),
];

const OPENING = '3270 ';
const openings = (names: ValueNames): (Phrase | undefined)[] =>
  Array.from({ length: 256 }, (_, code) => (names[code] ? new Phrase(OPENING + names[code]) : undefined));
const WRITE_OPENINGS = openings(WRITES);
const KEY_OPENINGS = openings(KEYS);

export const IBM3270_FIELDS = [COMMAND, ...WRITE_CONTROL, KEY, CURSOR, TEXT];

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

function begin(out: Dissection, start: number, field: Field, name: string): void {
  out.section?.('3270 data stream', start, out.bytes.length);
  out.field?.(field, name, start, start + 1);
  out.say(OPENING + name);
}

function dissectStructured(out: Dissection, start: number, field: Field, name: string): boolean {
  const ranges = structuredFields(out.bytes, start + 1);
  if (!ranges) return false;
  begin(out, start, field, name);
  const kindAt = (at: number): string => STRUCTURED_FIELDS[out.bytes[at + 2]!] ?? `Kind ${hexByte(out.bytes[at + 2]!)}`;
  for (const [from, to] of ranges) out.item?.(kindAt(from), displayBytes(out.bytes.subarray(from + 3, to)), from, to);
  out.say(`: ${kindAt(start + 1)}`);
  return true;
}

function dissectOutbound(out: Dissection, start: number): boolean {
  const code = out.bytes[start]!;
  const size = out.bytes.length - start;
  const name = COMMANDS[code];
  if (!name) return false;
  if (code === WRITE_STRUCTURED_FIELD) return dissectStructured(out, start, COMMAND, name);
  const isWrite = WRITES[code] !== undefined;
  // Without an order, a write is as likely to be printer text that starts with a digit.
  if (isWrite ? size !== 2 && readStream(out.bytes, start + 2, out.bytes.length) !== 'orders' : size !== 1)
    return false;
  begin(out, start, COMMAND, name);
  if (isWrite) {
    out.header(WRITE_CONTROL, start);
    dissectOrders(out, start + 2);
  }
  return true;
}

/** The PF keys' codes are also letters and digits, so plain text after one proves nothing. */
function isInput(key: number, stream: Stream): boolean {
  return stream === 'orders' || (stream === 'text alone' && key === ENTER);
}

function dissectInbound(out: Dissection, start: number): boolean {
  const { bytes } = out;
  const code = bytes[start]!;
  const size = bytes.length - start;
  const name = KEYS[code];
  if (!name) return false;
  if (code === STRUCTURED_FIELD_KEY) return dissectStructured(out, start, KEY, name);
  if (size === 1 && code in SHORT_READ_KEYS) {
    begin(out, start, KEY, name);
    return true;
  }
  if (size < 3 || (size > 3 && !isInput(code, readStream(bytes, start + 3, bytes.length)))) return false;
  begin(out, start, KEY, name);
  if (out.wants(CURSOR))
    out.field?.(CURSOR, bufferAddress(bytes, start + 1), start + 1, start + 3, place(bytes, start + 1));
  dissectOrders(out, start + 3);
  return true;
}

/** Whether `summarizeScreen` can tell: the others are short, or hold structured fields. */
export function isScreenOrNot3270(bytes: Uint8Array, start: number, end: number): boolean {
  return end - start > 3 && bytes[start] !== WRITE_STRUCTURED_FIELD && bytes[start] !== STRUCTURED_FIELD_KEY;
}

/** The words of `dissect3270` for a write or an operator's input. False, with nothing written, for other data. */
export function summarizeScreen(
  words: TextBytes,
  bytes: Uint8Array,
  start: number,
  end: number,
  isCommand: boolean,
  codePage: CodePage,
): boolean {
  const opening = (isCommand ? WRITE_OPENINGS : KEY_OPENINGS)[bytes[start]!];
  if (opening === undefined) return false;
  const { length } = words;
  words.phrase(opening);
  const stream = previewStream(words, bytes, start + (isCommand ? 2 : 3), end, codePage);
  if (isCommand ? stream === 'orders' : isInput(bytes[start]!, stream)) return true;
  words.length = length;
  return false;
}

/** False, with nothing reported, if the bytes are not a 3270 data stream. */
export function dissect3270(out: Dissection, start: number): boolean {
  if (start >= out.bytes.length) return false;
  return out.isCommand ? dissectOutbound(out, start) : dissectInbound(out, start);
}
