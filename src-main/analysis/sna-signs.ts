// Just enough of SNA to tell it from other data, and to tell who is likely to have sent it.
import type { Direction } from '../../src-shared/frame/record.ts';

const FID2_HEADER_BYTES = 6;
const FID3_HEADER_BYTES = 2;
const RH_BYTES = 3;
const FIRST_SEGMENT = 0x08;
/** The header sizes of FID0, FID1 and FID4, each of which ends in a count of the bytes that follow. */
const COUNTED_HEADER_BYTES: Partial<Record<number, number>> = { 0: 10, 1: 10, 4: 26 };
const SESSION_CONTROL = 0x60;
const RH_RESPONSE = 0x80;
/** ACTLU, DACTLU, ACTPU, DACTPU, BIND, SDT and CLEAR: the host asks, and the host's end is the primary. */
const HOST_REQUESTS = new Set([0x0d, 0x0e, 0x11, 0x12, 0x31, 0xa0, 0xa1]);

function isFid2(bytes: Uint8Array, start: number, end: number): boolean {
  if (end < start + FID2_HEADER_BYTES || bytes[start]! >> 4 !== 2 || bytes[start + 1] !== 0) return false;
  return (bytes[start]! & FIRST_SEGMENT) === 0 || end >= start + FID2_HEADER_BYTES + RH_BYTES;
}

/** FID3's two bytes prove nothing, so the RH must be that of a whole unit which asks for or gives a response. */
function isFid3(bytes: Uint8Array, start: number, end: number): boolean {
  if (end < start + FID3_HEADER_BYTES + RH_BYTES || (bytes[start]! & 0xfe) !== 0x3c) return false;
  const rhAt = start + FID3_HEADER_BYTES;
  return (bytes[rhAt]! & 0x13) === 0x03 && (bytes[rhAt + 1]! & 0xee) === 0x80 && (bytes[rhAt + 2]! & 0x1e) === 0;
}

/** Whether the information field at `start` may be FID3, which is too little to tell either way. */
export function mayBeFid3(bytes: Uint8Array, start: number): boolean {
  return bytes[start]! >> 4 === 3;
}

/** Whether the information field at `start` opens with a transmission header. */
export function looksLikeSna(bytes: Uint8Array, start: number, end: number): boolean {
  if (isFid2(bytes, start, end) || isFid3(bytes, start, end)) return true;
  const headerBytes = COUNTED_HEADER_BYTES[bytes[start]! >> 4];
  if (headerBytes === undefined) return false;
  const rest = start + headerBytes;
  return rest < end && ((bytes[rest - 2]! << 8) | bytes[rest - 1]!) === end - rest;
}

export function likelySnaDirection(bytes: Uint8Array, start: number, end = bytes.length): Direction | undefined {
  if (!isFid2(bytes, start, end) || (bytes[start]! & FIRST_SEGMENT) === 0) return undefined;
  const rh = bytes[start + FID2_HEADER_BYTES]!;
  const codeAt = start + FID2_HEADER_BYTES + RH_BYTES;
  const requestCode = codeAt < end ? bytes[codeAt]! : 0;
  if ((rh & SESSION_CONTROL) !== SESSION_CONTROL || !HOST_REQUESTS.has(requestCode)) return undefined;
  return rh & RH_RESPONSE ? 'response' : 'command';
}
