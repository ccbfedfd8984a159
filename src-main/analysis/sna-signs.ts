// Just enough of SNA to tell it from other data, and to tell who is likely to have sent it.
import type { Direction } from '../../src-shared/frame/record.ts';

const FID2_HEADER_BYTES = 6;
const RH_BYTES = 3;
const FIRST_SEGMENT = 0x08;
/** The header sizes of FID0, FID1 and FID4, each of which ends in a count of the bytes that follow. */
const COUNTED_HEADER_BYTES: Partial<Record<number, number>> = { 0: 10, 1: 10, 4: 26 };
const SESSION_CONTROL = 0x60;
const RH_RESPONSE = 0x80;
/** ACTLU, DACTLU, ACTPU, DACTPU, BIND, SDT and CLEAR: the host asks, and the host's end is the primary. */
const HOST_REQUESTS = new Set([0x0d, 0x0e, 0x11, 0x12, 0x31, 0xa0, 0xa1]);

function isFid2(bytes: Uint8Array, start: number): boolean {
  if (bytes.length < start + FID2_HEADER_BYTES || bytes[start]! >> 4 !== 2 || bytes[start + 1] !== 0) return false;
  return (bytes[start]! & FIRST_SEGMENT) === 0 || bytes.length >= start + FID2_HEADER_BYTES + RH_BYTES;
}

/** Whether the information field at `start` opens with a transmission header. */
export function looksLikeSna(bytes: Uint8Array, start: number): boolean {
  if (isFid2(bytes, start)) return true;
  const headerBytes = COUNTED_HEADER_BYTES[bytes[start]! >> 4];
  if (headerBytes === undefined) return false;
  const end = start + headerBytes;
  return end < bytes.length && ((bytes[end - 2]! << 8) | bytes[end - 1]!) === bytes.length - end;
}

export function likelySnaDirection(bytes: Uint8Array, start: number): Direction | undefined {
  if (!isFid2(bytes, start) || (bytes[start]! & FIRST_SEGMENT) === 0) return undefined;
  const rh = bytes[start + FID2_HEADER_BYTES]!;
  const requestCode = bytes[start + FID2_HEADER_BYTES + RH_BYTES] ?? 0;
  if ((rh & SESSION_CONTROL) !== SESSION_CONTROL || !HOST_REQUESTS.has(requestCode)) return undefined;
  return rh & RH_RESPONSE ? 'response' : 'command';
}
