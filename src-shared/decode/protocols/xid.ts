// Exchange identification: SNA's formats 0 to 3, and ISO's general form.
import { hexByte, hexNumber } from '../../base/hex.ts';
import type { Dissection } from '../dissection.ts';
import { ebcdicText } from '../ebcdic.ts';
import {
  type Field,
  type PlacedField,
  type ValueNames,
  displayBytes,
  flagAt,
  numberAt,
  readField,
  readNumber,
} from '../field.ts';
import { dissectData, dissectTitledData } from './data.ts';

const FORMAT = numberAt(0, 'xid.format', 'Format', { mask: 0xf0 });
const NODE_TYPE = numberAt(0, 'xid.nodetype', 'Node type', { mask: 0x0f, names: { 4: 'subarea' } });
const LENGTH = numberAt(1, 'xid.length', 'Length');
const IDBLK = numberAt(2, 'xid.idblk', 'IDBLK', { size: 2, mask: 0xfff0, hexDigits: 3 });
const IDNUM = numberAt(3, 'xid.idnum', 'IDNUM', { size: 3, mask: 0x0fffff, hexDigits: 5 });
const CP_NAME: Field = { name: 'xid.cpname', label: 'CP name', type: 'text' };
const IDENTIFIER: Field = { name: 'xid.identifier', label: 'Format identifier', type: 'number', hexDigits: 2 };
const FIXED_SIZE = 6;

const ROLES = { 0: 'secondary', 1: 'primary', 3: 'negotiable' };
const role = (offset: number, mask: number): PlacedField =>
  numberAt(offset, 'xid.role', 'Role', { mask, names: ROLES });
const simultaneous = (offset: number): PlacedField => flagAt(offset, 0x01, 'xid.tws', 'Two-way simultaneous');
const maxInfo = (offset: number): PlacedField =>
  numberAt(offset, 'xid.maxinfo', 'Largest I-field', { size: 2, mask: 0x7fff });
const takesSim = (offset: number): PlacedField => flagAt(offset, 0x20, 'xid.sim', 'SIM and RIM supported');
const windowAt = (offset: number): PlacedField =>
  numberAt(offset, 'xid.window', 'I-frames before acknowledging', { mask: 0x7f });

const FORMAT_1_WINDOW = windowAt(16);
const FORMAT_3_WINDOW = windowAt(27);

const FORMAT_1 = [
  role(8, 0x20),
  simultaneous(8),
  numberAt(9, 'xid.segments', 'Segment assembly', {
    mask: 0x30,
    names: { 0: 'none', 1: 'for each link station', 2: 'for each session', 3: 'whole BIUs only' },
  }),
  maxInfo(10),
  takesSim(13),
  FORMAT_1_WINDOW,
];

const LINK_TYPE = numberAt(17, 'xid.linktype', 'Link type', { names: { 1: 'SDLC' } });
const FORMAT_3 = [
  flagAt(9, 0x80, 'xid.noactpu', 'ACTPU suppressed'),
  flagAt(9, 0x40, 'xid.networknode', 'Network node'),
  flagAt(9, 0x20, 'xid.cpservices', 'CP services'),
  flagAt(9, 0x10, 'xid.cpcp', 'CP-CP sessions'),
  numberAt(9, 'xid.state', 'Exchange state', {
    mask: 0x0c,
    names: { 0: 'not supported', 1: 'negotiating', 2: 'prenegotiation', 3: 'nonactivation' },
  }),
  flagAt(15, 0x80, 'xid.paralleltg', 'Parallel transmission groups'),
  numberAt(16, 'xid.tg', 'Transmission group'),
  LINK_TYPE,
];
/** Format 3's link section starts with its own length. */
const LINK_SECTION_OFFSET = 18;
const FORMAT_3_SDLC = [
  flagAt(19, 0x40, 'xid.abm', 'ABM capable'),
  role(19, 0x30),
  simultaneous(19),
  maxInfo(21),
  takesSim(24),
  FORMAT_3_WINDOW,
];

const NETWORK_NAME_VECTOR = 0x0e;
const CP_NAME_TYPE = 0xf4;
const VECTOR_NAMES: ValueNames = { 0x0e: 'Network name', 0x10: 'Product set', 0x22: 'XID negotiation error' };

/** The size of a group's length: ISO 8885 has two bytes, and AISG's antenna bus one. */
const GENERAL_FORMATS: Readonly<Record<number, number[]>> = { 0x81: [1, 2], 0x82: [2, 1] };
const GROUP_NAMES: ValueNames = { 0x80: 'parameter negotiation', 0xf0: 'user defined', 0xff: 'user data' };
const NEGOTIATION_GROUP = 0x80;
const NEGOTIATED: ValueNames = {
  2: 'Classes of procedure',
  3: 'Optional functions',
  5: 'Largest I-field sent',
  6: 'Largest I-field received',
  7: 'Send window',
  8: 'Receive window',
  9: 'Acknowledgment timer',
  10: 'Retries',
};

export const XID_FIELDS: Field[] = [
  ...[FORMAT, NODE_TYPE, LENGTH, IDBLK, IDNUM, CP_NAME, IDENTIFIER],
  ...[...FORMAT_1, ...FORMAT_3, ...FORMAT_3_SDLC],
];

/** Calls back for each key, length and value that lies whole in the range, and returns where they end. */
function eachEntry(
  bytes: Uint8Array,
  [start, end]: [number, number],
  lengthSize: number,
  visit?: (key: number, valueStart: number, valueEnd: number) => void,
): number {
  let at = start;
  while (at + 1 + lengthSize <= end) {
    const valueStart = at + 1 + lengthSize;
    const valueEnd = valueStart + readNumber(bytes, at + 1, lengthSize);
    if (valueEnd > end) break;
    visit?.(bytes[at]!, valueStart, valueEnd);
    at = valueEnd;
  }
  return at;
}

/** Returns the CP name. */
function dissectFormat3(out: Dissection, start: number): string | undefined {
  const { bytes } = out;
  const sectionAt = start + LINK_SECTION_OFFSET;
  out.header(FORMAT_3, start);
  if (sectionAt >= bytes.length) return undefined;
  const vectorsAt = Math.min(bytes.length, sectionAt + Math.max(1, bytes[sectionAt]!));
  if (readField(LINK_TYPE, bytes, start) === 1) out.header(FORMAT_3_SDLC, start, vectorsAt);

  let cpName: string | undefined;
  const restAt = eachEntry(bytes, [vectorsAt, bytes.length], 1, (key, from, to) => {
    if (key === NETWORK_NAME_VECTOR && to > from && bytes[from] === CP_NAME_TYPE && cpName === undefined) {
      cpName = ebcdicText(bytes, out.codePage, from + 1, to).trimEnd();
      out.field?.(CP_NAME, cpName, from + 1, to);
    } else {
      const label = VECTOR_NAMES[key] ?? `Control vector ${hexByte(key)}`;
      out.item?.(label, ebcdicText(bytes, out.codePage, from, to), from - 2, to);
    }
  });
  dissectData(out, restAt);
  return cpName;
}

function dissectSnaForm(out: Dissection, start: number): string {
  const { bytes } = out;
  const format = readField(FORMAT, bytes, start);
  out.section?.('XID', start, bytes.length);
  out.header(format === 0 ? [FORMAT, NODE_TYPE, IDBLK, IDNUM] : [FORMAT, NODE_TYPE, LENGTH, IDBLK, IDNUM], start);
  if (format === 1) out.header(FORMAT_1, start);
  if (format === 0 || format === 2) dissectData(out, start + FIXED_SIZE);
  const cpName = format === 3 ? dissectFormat3(out, start) : undefined;

  const [block, id] = [IDBLK, IDNUM].map((field) => hexNumber(readField(field, bytes, start), field.hexDigits!));
  const node = `Format ${format}, PU type ${readField(NODE_TYPE, bytes, start)}, IDBLK ${block} IDNUM ${id}`;
  return cpName ? `${node}, CP ${cpName}` : node;
}

function dissectGeneralForm(out: Dissection, start: number, lengthSize: number): string {
  const { bytes } = out;
  const groups: string[] = [];
  out.section?.('XID, general form', start, bytes.length);
  out.header([FORMAT], start);
  out.field?.(IDENTIFIER, bytes[start]!, start, start + 1);
  eachEntry(bytes, [start + 1, bytes.length], lengthSize, (group, groupStart, groupEnd) => {
    const name = GROUP_NAMES[group] ?? `group ${hexByte(group)}`;
    groups.push(name);
    out.item?.(`Group ${hexByte(group)}`, name, groupStart - 1 - lengthSize, groupEnd);
    eachEntry(bytes, [groupStart, groupEnd], 1, (id, from, to) => {
      const label = (group === NEGOTIATION_GROUP && NEGOTIATED[id]) || `Parameter ${id}`;
      out.item?.(label, displayBytes(bytes.subarray(from, to)), from - 2, to);
    });
  });
  return [`ISO format ${hexByte(bytes[start]!)}`, ...new Set(groups)].join(', ');
}

function isSnaForm(bytes: Uint8Array, start: number): boolean {
  if (bytes.length - start < FIXED_SIZE) return false;
  const nodeType = readField(NODE_TYPE, bytes, start);
  return readField(FORMAT, bytes, start) <= 3 && nodeType >= 1 && nodeType <= 5;
}

/** How many I-frames the sender of an XID can take before it acknowledges, where it says so. */
export function xidWindowAt(bytes: Uint8Array, start: number): number | undefined {
  if (!isSnaForm(bytes, start) || readField(LENGTH, bytes, start) !== bytes.length - start) return undefined;
  const format = readField(FORMAT, bytes, start);
  const isSdlc = format === 3 && readField(LINK_TYPE, bytes, start) === 1;
  const field = format === 1 ? FORMAT_1_WINDOW : isSdlc ? FORMAT_3_WINDOW : undefined;
  return field && start + field.offset < bytes.length ? readField(field, bytes, start) : undefined;
}

export function dissectXid(out: Dissection, start: number): void {
  const { bytes } = out;
  const size = bytes.length - start;
  if (size === 0) return out.say('Null XID');

  const fillsFrame = (lengthSize: number): boolean =>
    eachEntry(bytes, [start + 1, bytes.length], lengthSize) === bytes.length;
  const lengthSize = GENERAL_FORMATS[bytes[start]!]?.find(fillsFrame);
  if (lengthSize) return out.say(dissectGeneralForm(out, start, lengthSize));

  if (isSnaForm(bytes, start)) out.say(dissectSnaForm(out, start));
  else dissectTitledData(out, start, 'XID');
}
