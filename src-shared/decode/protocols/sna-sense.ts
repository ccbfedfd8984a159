// Sense data: a category, a modifier, and two bytes whose meaning depends on those.
import { type ValueNames, readNumber } from '../field.ts';

export const SENSE_SIZE = 4;

const CATEGORIES: ValueNames = {
  0x00: 'user sense data',
  0x08: 'request rejected',
  0x10: 'request error',
  0x20: 'state error',
  0x40: 'header usage error',
  0x80: 'path error',
};

const MEANINGS: ValueNames = {
  0x0801: 'resource not available',
  0x0802: 'intervention required',
  0x0805: 'session limit exceeded',
  0x0806: 'resource unknown',
  0x0809: 'mode inconsistency',
  0x080a: 'permission rejected',
  0x080b: 'bracket race error',
  0x080c: 'procedure not supported',
  0x080f: 'end user not authorized',
  0x0811: 'break',
  0x0812: 'insufficient resource',
  0x0813: 'bracket bid rejected, no RTR follows',
  0x0814: 'bracket bid rejected, RTR follows',
  0x0815: 'function already active',
  0x081b: 'receiver in transmit mode',
  0x081c: 'request not executable',
  0x0821: 'invalid session parameters',
  0x0829: 'change direction required',
  0x082b: 'presentation space integrity lost',
  0x082d: 'LU busy',
  0x0831: 'LU component disconnected',
  0x0835: 'invalid parameter',
  0x0845: 'permission rejected, SSCP will be told',
  0x0846: 'error recovery message follows',
  0x0857: 'SSCP-LU session not active',
  0x1001: 'RU data error',
  0x1002: 'RU length error',
  0x1003: 'function not supported',
  0x1005: 'parameter error',
  0x1007: 'category not supported',
  0x1008: 'invalid FM header',
  0x2001: 'sequence number error',
  0x2002: 'chaining error',
  0x2003: 'bracket error',
  0x2004: 'direction error',
  0x2005: 'data traffic reset',
  0x8002: 'link failure',
  0x8003: 'NAU inoperative',
  0x8004: 'unrecognized destination',
  0x8005: 'no session',
  0x8006: 'invalid FID',
  0x8007: 'segmenting error',
  0x8008: 'PU not active',
  0x8009: 'LU not active',
  0x800f: 'invalid address combination',
};

const INVALID_PARAMETER = 0x0835;

/** Four bytes of sense data, in words. */
export function describeSense(sense: Uint8Array): string {
  const code = readNumber(sense, 0, 2);
  const meaning = MEANINGS[code] ?? CATEGORIES[sense[0]!] ?? 'unknown sense category';
  return code === INVALID_PARAMETER ? `${meaning} at byte ${readNumber(sense, 2, 2)}` : meaning;
}
