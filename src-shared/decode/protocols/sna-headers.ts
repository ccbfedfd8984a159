// The layouts of SNA's transmission header, in each of its formats (FIDs), and of the request/response header.
import { type PlacedField, flagAt, numberAt, readField } from '../field.ts';

export const RH_SIZE = 3;

export const FID = numberAt(0, 'sna.fid', 'Format (FID)', { mask: 0xf0 });
const segment = (offset: number): PlacedField =>
  numberAt(offset, 'sna.segment', 'Segment', { mask: 0x0c, names: { 0: 'middle', 1: 'last', 2: 'first', 3: 'whole' } });
const expedited = (offset: number): PlacedField => flagAt(offset, 0x01, 'sna.expedited', 'Expedited');
const sequence = (offset: number): PlacedField => numberAt(offset, 'sna.snf', 'Sequence number', { size: 2 });
const dataCount = (offset: number): PlacedField => numberAt(offset, 'sna.dcf', 'Data count', { size: 2 });
const destination = (offset: number, size: number): PlacedField =>
  numberAt(offset, 'sna.daf', 'Destination', { size, hexDigits: 2 * size });
const origin = (offset: number, size: number): PlacedField =>
  numberAt(offset, 'sna.oaf', 'Origin', { size, hexDigits: 2 * size });

export interface TransmissionHeader {
  fid: number;
  size: number;
  fields: PlacedField[];
  /** Absent where the header carries no data. */
  segment: PlacedField | undefined;
  dataCount: PlacedField | undefined;
}

function layout(fid: number, size: number, ...fields: PlacedField[]): TransmissionHeader {
  const named = (name: string): PlacedField | undefined => fields.find((field) => field.name === name);
  return { fid, size, fields: [FID, ...fields], segment: named('sna.segment'), dataCount: named('sna.dcf') };
}

export const FID2_DESTINATION = destination(2, 1);
export const FID2_ORIGIN = origin(3, 1);
const FID0_AND_1 = [segment(0), expedited(0), destination(2, 2), origin(4, 2), sequence(6), dataCount(8)];

const LAYOUTS = [
  layout(0, 10, ...FID0_AND_1),
  layout(1, 10, ...FID0_AND_1),
  layout(
    2,
    6,
    segment(0),
    flagAt(0, 0x02, 'sna.odai', 'ODAI'),
    expedited(0),
    FID2_DESTINATION,
    FID2_ORIGIN,
    sequence(4),
  ),
  layout(3, 2, segment(0), expedited(0), numberAt(1, 'sna.lsid', 'Local session', { hexDigits: 2 })),
  layout(
    4,
    26,
    numberAt(2, 'sna.ern', 'Explicit route', { mask: 0x0f }),
    numberAt(3, 'sna.vrn', 'Virtual route', { mask: 0xf0 }),
    numberAt(3, 'sna.priority', 'Transmission priority', { mask: 0x03 }),
    numberAt(8, 'sna.dsaf', 'Destination subarea', { size: 4 }),
    numberAt(12, 'sna.osaf', 'Origin subarea', { size: 4 }),
    ...[segment(16), expedited(16), destination(18, 2), origin(20, 2), sequence(22), dataCount(24)],
  ),
  layout(5, 12, segment(0), expedited(0), sequence(2)),
  layout(15, 26, numberAt(3, 'sna.command', 'Command type'), sequence(4), dataCount(24)),
];
const LAYOUT_OF_FID = Array.from({ length: 16 }, (_, fid) => LAYOUTS.find((header) => header.fid === fid));
export const FID2_FIELDS = LAYOUT_OF_FID[2]!.fields;
/** 0 for a format that there is not. */
export const HEADER_SIZE_OF_FID = Uint8Array.from(LAYOUT_OF_FID, (header) => header?.size ?? 0);

export const IS_RESPONSE = flagAt(0, 0x80, 'sna.response', 'Response');
export const CATEGORY = numberAt(0, 'sna.category', 'Category', {
  mask: 0x60,
  names: { 0: 'FM data', 1: 'network control', 2: 'data flow control', 3: 'session control' },
});
export const IS_FORMATTED = flagAt(0, 0x08, 'sna.formatted', 'Formatted');
export const HAS_SENSE = flagAt(0, 0x04, 'sna.sdi', 'Sense data included');
export const BEGINS_CHAIN = flagAt(0, 0x02, 'sna.bc', 'Begin chain');
export const IS_NEGATIVE = flagAt(1, 0x10, 'sna.negative', 'Negative');
export const IS_PACING = flagAt(1, 0x01, 'sna.pacing', 'Pacing');
export const DEFINITE_RESPONSE = numberAt(1, 'sna.dr', 'Response asked for', {
  mask: 0xa0,
  convert: (bits) => (bits >> 2) | ((bits & 1) << 1),
  names: { 0: 'none', 1: 'DR1', 2: 'DR2', 3: 'DR1 and DR2' },
});

const RH_START = [IS_RESPONSE, CATEGORY, IS_FORMATTED, HAS_SENSE];
export const RESPONSE_HEADER = [...RH_START, DEFINITE_RESPONSE, IS_NEGATIVE, IS_PACING];
export const REQUEST_HEADER = [
  ...RH_START,
  BEGINS_CHAIN,
  flagAt(0, 0x01, 'sna.ec', 'End chain'),
  DEFINITE_RESPONSE,
  flagAt(1, 0x10, 'sna.exception', 'Only on exception'),
  flagAt(1, 0x40, 'sna.compressed', 'Compressed'),
  IS_PACING,
  flagAt(2, 0x80, 'sna.bb', 'Begin bracket'),
  flagAt(2, 0x40, 'sna.eb', 'End bracket'),
  flagAt(2, 0x01, 'sna.ceb', 'Conditional end bracket'),
  flagAt(2, 0x20, 'sna.cd', 'Change direction'),
  flagAt(2, 0x04, 'sna.enciphered', 'Enciphered'),
];

export const HEADER_FIELDS = [...LAYOUTS.flatMap(({ fields }) => fields), ...REQUEST_HEADER, ...RESPONSE_HEADER];

/** Only whole and first segments have a request/response header. */
export function hasRequestHeader(header: TransmissionHeader, bytes: Uint8Array, start: number): boolean {
  return header.segment !== undefined && readField(header.segment, bytes, start) >= 2;
}

export const RH_RESERVED = [0x10, 0x08] as const;

/** The header that starts here, if the bytes can be SNA: lengths must add up, and reserved bits be clear. */
export function transmissionHeaderAt(bytes: Uint8Array, start: number): TransmissionHeader | undefined {
  const header = start < bytes.length ? LAYOUT_OF_FID[bytes[start]! >> 4] : undefined;
  if (!header) return undefined;
  const rhAt = start + header.size;
  const rest = bytes.length - rhAt;
  if (rest < 0) return undefined;
  if (header.fid !== 3 && header.fid !== 4 && bytes[start + 1] !== 0) return undefined;
  if (header.dataCount) {
    // Subarea nodes may put several units in one frame.
    const count = readField(header.dataCount, bytes, start);
    if (header.fid === 4 ? count > rest : count !== rest) return undefined;
  }
  // Two bytes of FID3 with no RH after them are too little to tell from other data.
  if (!hasRequestHeader(header, bytes, start)) return header.fid === 3 ? undefined : header;
  const isClear = rest >= RH_SIZE && !(bytes[rhAt]! & RH_RESERVED[0]) && !(bytes[rhAt + 1]! & RH_RESERVED[1]);
  return isClear ? header : undefined;
}
