// An SNA path information unit: transmission header, request/response header, then the request or response unit.
import { toHex } from '../../base/hex.ts';
import { Phrase, type TextBytes } from '../../base/text-bytes.ts';
import type { Dissection } from '../dissection.ts';
import type { CodePage } from '../ebcdic.ts';
import { type Field, type PlacedField, displayBytes, readField } from '../field.ts';
import { DATA, dissectData, dissectTitledData, previewData } from './data.ts';
import { dissect3270, isScreenOrNot3270, summarizeScreen } from './ibm3270.ts';
import { BIND_FIELDS, dissectBind } from './sna-bind.ts';
import * as sna from './sna-headers.ts';
import { FM_DATA, REQUEST_NAMES, requestCodeSize, requestName } from './sna-requests.ts';
import { SENSE_SIZE, describeSense } from './sna-sense.ts';

const REQUEST: Field = { name: 'sna.ru', label: 'Request', type: 'text', choices: REQUEST_NAMES };
const SENSE: Field = { name: 'sna.sense', label: 'Sense', type: 'bytes' };

export const SNA_FIELDS = [...sna.HEADER_FIELDS, SENSE, REQUEST, ...BIND_FIELDS];

const LU = new Phrase(' · LU ');
/** Its first byte, for a whole unit or a first segment. */
const FID2 = { size: 6, mask: 0xf8, withRh: 0x28 } as const;
const NOT_PLAIN_DATA =
  sna.IS_RESPONSE.mask | sna.CATEGORY.mask | sna.RH_RESERVED[0] | sna.IS_FORMATTED.mask | sna.HAS_SENSE.mask;

/** What the request/response header says about the unit after it. */
interface Unit {
  rhAt: number;
  category: number;
  sense: Uint8Array | undefined;
  /** Past any sense data. */
  start: number;
  name: string | undefined;
}

function isSet({ offset, mask }: PlacedField, bytes: Uint8Array, rhAt: number): boolean {
  return (bytes[rhAt + offset]! & mask) !== 0;
}

function unitAt(bytes: Uint8Array, rhAt: number): Unit {
  const category = readField(sna.CATEGORY, bytes, rhAt);
  const senseAt = rhAt + sna.RH_SIZE;
  const hasSense = isSet(sna.HAS_SENSE, bytes, rhAt) && senseAt + SENSE_SIZE <= bytes.length;
  const start = hasSense ? senseAt + SENSE_SIZE : senseAt;
  const hasCode = category !== FM_DATA || isSet(sna.IS_FORMATTED, bytes, rhAt);
  return {
    rhAt,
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

const RESPONSE_WITH_SENSE = sna.IS_RESPONSE.mask | sna.HAS_SENSE.mask;

/** A quick look at an information field, which never misses one. */
export function mayBeNegativeResponse(bytes: Uint8Array, start: number, end: number): boolean {
  const rhAt = start + (start < end ? sna.HEADER_SIZE_OF_FID[bytes[start]! >> 4]! : 0);
  if (rhAt === start || rhAt + sna.RH_SIZE > end) return false;
  return (bytes[rhAt]! & RESPONSE_WITH_SENSE) === RESPONSE_WITH_SENSE && bytes[rhAt + 2] === 0;
}

/** Reads the information field that starts at an offset of a frame. */
export function negativeResponseAt(bytes: Uint8Array, start: number): NegativeResponse | undefined {
  const header = sna.transmissionHeaderAt(bytes, start);
  if (!header || !sna.hasRequestHeader(header, bytes, start)) return undefined;
  const rhAt = start + header.size;
  // A response's third byte is reserved, which keeps other data from passing for one.
  if (!isSet(sna.IS_RESPONSE, bytes, rhAt) || bytes[rhAt + 2] !== 0) return undefined;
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
  const is = (flag: PlacedField): boolean => isSet(flag, out.bytes, unit.rhAt);
  const subject = unit.name ? ` ${dissectNamedUnit(out, unit)}` : '';
  if (!unit.name) dissectData(out, unit.start);
  if (unit.sense || is(sna.IS_NEGATIVE)) return `-RSP${subject}`;
  return is(sna.IS_PACING) && !is(sna.DEFINITE_RESPONSE) ? 'Pacing response' : `+RSP${subject}`;
}

function dissectRequest(out: Dissection, unit: Unit, session: Session): void {
  if (unit.name) return out.say(dissectNamedUnit(out, unit));
  const { category, rhAt, start } = unit;
  const opensData = isSet(sna.BEGINS_CHAIN, out.bytes, rhAt) && !isSet(sna.IS_FORMATTED, out.bytes, rhAt);
  if (
    category === FM_DATA &&
    session.isBetweenLus &&
    opensData &&
    out.wantsAnyOf('ibm3270.') &&
    dissect3270(out, start)
  )
    return;
  dissectTitledData(out, start, category === FM_DATA ? 'Data' : `Request, ${sna.CATEGORY.names![category]}`);
  if (start >= out.bytes.length) out.say(' of no length');
}

function dissectUnit(out: Dissection, rhAt: number, session: Session): void {
  const unit = unitAt(out.bytes, rhAt);
  const isResponse = isSet(sna.IS_RESPONSE, out.bytes, rhAt);
  out.section?.(isResponse ? 'Response header' : 'Request header', rhAt, unit.start);
  out.header(isResponse ? sna.RESPONSE_HEADER : sna.REQUEST_HEADER, rhAt);
  if (out.isSatisfied) return;
  const sense = unit.sense && `${toHex(unit.sense).toUpperCase()} (${describeSense(unit.sense)})`;
  if (unit.sense) out.field?.(SENSE, unit.sense, unit.start - SENSE_SIZE, unit.start, sense);
  if (isResponse) out.say(dissectResponse(out, unit));
  else dissectRequest(out, unit, session);
  if (sense) out.say(`, sense ${sense}`);
}

/** Whether an information field is the commonest unit by far: a request of unformatted FM data, under FID2. */
export function isFmData(bytes: Uint8Array, start: number, end: number): boolean {
  const rhAt = start + FID2.size;
  if (rhAt + sna.RH_SIZE >= end || (bytes[start]! & FID2.mask) !== FID2.withRh || bytes[start + 1] !== 0) return false;
  return (bytes[rhAt]! & NOT_PLAIN_DATA) === 0 && (bytes[rhAt + 1]! & sna.RH_RESERVED[1]) === 0;
}

const SAME_IN_ALL = [sna.FID, sna.IS_RESPONSE, sna.CATEGORY, sna.IS_FORMATTED, sna.HAS_SENSE];
/** The fields of the two headers in which such units may differ, placed from the start of the first. */
export const FM_DATA_HEADERS: readonly PlacedField[] = [
  ...sna.FID2_FIELDS.filter((field) => !SAME_IN_ALL.includes(field)),
  ...sna.REQUEST_HEADER.filter((field) => !SAME_IN_ALL.includes(field)).map((field) => ({
    ...field,
    offset: FID2.size + field.offset,
  })),
];

/** The words of `dissectSna` for such a unit, with no object made. False, with nothing written, if it cannot tell. */
export function summarizeFmData(
  words: TextBytes,
  bytes: Uint8Array,
  start: number,
  end: number,
  isCommand: boolean,
  codePage: CodePage,
): boolean {
  const rhAt = start + FID2.size;
  const dataAt = rhAt + sna.RH_SIZE;
  const destination = bytes[start + sna.FID2_DESTINATION.offset]!;
  const origin = bytes[start + sna.FID2_ORIGIN.offset]!;
  const mayBe3270 = destination !== 0 && origin !== 0 && (bytes[rhAt]! & sna.BEGINS_CHAIN.mask) !== 0;
  if (mayBe3270 && !isScreenOrNot3270(bytes, dataAt, end)) return false;
  if (!mayBe3270 || !summarizeScreen(words, bytes, dataAt, end, isCommand, codePage)) {
    words.phrase(DATA);
    previewData(words, bytes, dataAt, end, codePage);
  }
  sayLu(words, isCommand ? destination : origin);
  return true;
}

function sayLu(words: TextBytes, lu: number): void {
  if (lu === 0) return;
  words.phrase(LU);
  words.hexByte(lu);
}

/** False, with nothing reported, if the bytes are not SNA. */
export function dissectSna(out: Dissection, start: number): boolean {
  const header = sna.transmissionHeaderAt(out.bytes, start);
  if (!header) return false;
  const end = start + header.size;
  out.section?.('SNA transmission header', start, end);
  out.header(header.fields, start);
  if (out.isSatisfied) return true;

  const session = sessionOf(out, header, start);
  if (sna.hasRequestHeader(header, out.bytes, start)) dissectUnit(out, end, session);
  else dissectTitledData(out, end, header.segment ? 'Segment' : 'Transmission group command');
  if (out.words) sayLu(out.words, session.lu);
  return true;
}
