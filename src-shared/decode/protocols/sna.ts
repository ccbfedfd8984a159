// An SNA path information unit: transmission header, request/response header, then the request or response unit.
import { hexByte, toHex } from '../../base/hex.ts';
import type { Dissection } from '../dissection.ts';
import { type Field, type PlacedField, displayBytes, readField } from '../field.ts';
import { dissectData } from './data.ts';
import { dissect3270 } from './ibm3270.ts';
import { BIND_FIELDS, dissectBind } from './sna-bind.ts';
import * as sna from './sna-headers.ts';
import { FM_DATA, REQUEST_NAMES, requestCodeSize, requestName } from './sna-requests.ts';
import { SENSE_SIZE, describeSense } from './sna-sense.ts';

const REQUEST: Field = { name: 'sna.ru', label: 'Request', type: 'text', choices: REQUEST_NAMES };
const SENSE: Field = { name: 'sna.sense', label: 'Sense', type: 'bytes' };

export const SNA_FIELDS = [...sna.HEADER_FIELDS, SENSE, REQUEST, ...BIND_FIELDS];

/** What the request/response header says about the unit after it. */
interface Unit {
  is(flag: PlacedField): boolean;
  category: number;
  sense: Uint8Array | undefined;
  /** Past any sense data. */
  start: number;
  name: string | undefined;
}

function unitAt(bytes: Uint8Array, rhAt: number): Unit {
  const is = (flag: PlacedField): boolean => (bytes[rhAt + flag.offset]! & flag.mask) !== 0;
  const category = readField(sna.CATEGORY, bytes, rhAt);
  const senseAt = rhAt + sna.RH_SIZE;
  const hasSense = is(sna.HAS_SENSE) && senseAt + SENSE_SIZE <= bytes.length;
  const start = hasSense ? senseAt + SENSE_SIZE : senseAt;
  const hasCode = category !== FM_DATA || is(sna.IS_FORMATTED);
  return {
    is,
    category,
    sense: hasSense ? bytes.subarray(senseAt, start) : undefined,
    start,
    name: hasCode ? requestName(category, bytes, start) : undefined,
  };
}

export interface NegativeResponse {
  /** Eight hex digits. */
  sense: string;
  meaning: string;
  /** The request that was refused; absent for FM data. */
  request: string | undefined;
}

/** Reads the information field that starts at an offset of a frame. */
export function negativeResponseAt(bytes: Uint8Array, start: number): NegativeResponse | undefined {
  const header = sna.transmissionHeaderAt(bytes, start);
  if (!header || !sna.hasRequestHeader(header, bytes, start)) return undefined;
  const rhAt = start + header.size;
  // A response's third byte is reserved, which keeps other data from passing for one.
  if (!readField(sna.IS_RESPONSE, bytes, rhAt) || bytes[rhAt + 2] !== 0) return undefined;
  const { sense, name } = unitAt(bytes, rhAt);
  return sense && { sense: toHex(sense), meaning: describeSense(sense), request: name };
}

/** The session between the nodes' own services has address 00 at both ends, and an LU's with the SSCP at one. */
interface Session {
  lu: number;
  isBetweenLus: boolean;
}

function sessionOf(out: Dissection, header: sna.TransmissionHeader, start: number): Session {
  if (header.fid !== 2) return { lu: 0, isBetweenLus: true };
  const destination = readField(sna.FID2_DESTINATION, out.bytes, start);
  const origin = readField(sna.FID2_ORIGIN, out.bytes, start);
  return { lu: out.isCommand ? destination : origin, isBetweenLus: destination !== 0 && origin !== 0 };
}

/** Returns the name of the request, with what a BIND binds to. */
function dissectNamedUnit(out: Dissection, { name = '', start, category }: Unit): string {
  const codeEnd = start + requestCodeSize(category);
  out.section?.(name, start, out.bytes.length);
  out.field?.(REQUEST, name, start, codeEnd);
  const primaryLu = name === 'BIND' ? dissectBind(out, start) : undefined;
  if (name !== 'BIND' && codeEnd < out.bytes.length) {
    out.item?.('Parameters', displayBytes(out.bytes.subarray(codeEnd)), codeEnd, out.bytes.length);
  }
  return primaryLu ? `${name} ${primaryLu}` : name;
}

function dissectResponse(out: Dissection, unit: Unit): string {
  const subject = unit.name ? ` ${dissectNamedUnit(out, unit)}` : '';
  if (!unit.name) dissectData(out, unit.start);
  if (unit.sense || unit.is(sna.IS_NEGATIVE)) return `-RSP${subject}`;
  return unit.is(sna.IS_PACING) && !unit.is(sna.DEFINITE_RESPONSE) ? 'Pacing response' : `+RSP${subject}`;
}

function dissectRequest(out: Dissection, unit: Unit, session: Session): string {
  if (unit.name) return dissectNamedUnit(out, unit);
  const mayBe3270 =
    unit.category === FM_DATA && session.isBetweenLus && unit.is(sna.BEGINS_CHAIN) && !unit.is(sna.IS_FORMATTED);
  const screen = mayBe3270 ? dissect3270(out, unit.start) : undefined;
  if (screen !== undefined) return screen;
  const kind = unit.category === FM_DATA ? 'Data' : `Request, ${sna.CATEGORY.names![unit.category]}`;
  return `${kind} ${dissectData(out, unit.start) || 'of no length'}`;
}

function dissectUnit(out: Dissection, rhAt: number, session: Session): string {
  const unit = unitAt(out.bytes, rhAt);
  const isResponse = unit.is(sna.IS_RESPONSE);
  out.section?.(isResponse ? 'Response header' : 'Request header', rhAt, unit.start);
  out.header(isResponse ? sna.RESPONSE_HEADER : sna.REQUEST_HEADER, rhAt);
  const sense = unit.sense && `${toHex(unit.sense).toUpperCase()} (${describeSense(unit.sense)})`;
  if (unit.sense) out.field?.(SENSE, unit.sense, unit.start - SENSE_SIZE, unit.start, sense);
  const summary = isResponse ? dissectResponse(out, unit) : dissectRequest(out, unit, session);
  return sense ? `${summary}, sense ${sense}` : summary;
}

/** Undefined, with nothing reported, if the bytes are not SNA. */
export function dissectSna(out: Dissection, start: number): string | undefined {
  const header = sna.transmissionHeaderAt(out.bytes, start);
  if (!header) return undefined;
  const end = start + header.size;
  out.section?.('SNA transmission header', start, end);
  out.header(header.fields, start);

  const session = sessionOf(out, header, start);
  const summary = sna.hasRequestHeader(header, out.bytes, start)
    ? dissectUnit(out, end, session)
    : `${header.segment ? 'Segment' : 'Transmission group command'} ${dissectData(out, end)}`.trimEnd();
  return session.lu === 0 ? summary : `${summary} · LU ${hexByte(session.lu)}`;
}
