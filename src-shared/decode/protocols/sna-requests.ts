// The names of SNA requests. A code means nothing without its category: C0 is both CRV and SHUTD.
import { type ValueNames, readNumber } from '../field.ts';

export const FM_DATA = 0;

const NETWORK_SERVICES: ValueNames = {
  0x010201: 'CONTACT',
  0x010202: 'DISCONTACT',
  0x01020a: 'ACTLINK',
  0x01020b: 'DACTLINK',
  0x010280: 'CONTACTED',
  0x010281: 'INOP',
  0x010604: 'NSPE',
  0x010681: 'INIT-SELF',
  0x010683: 'TERM-SELF',
  0x410304: 'REQMS',
  0x410384: 'RECFMS',
  0x41038d: 'NMVT',
  0x810620: 'NOTIFY',
  0x810681: 'INIT-SELF',
  0x810683: 'TERM-SELF',
};

const NETWORK_CONTROL: ValueNames = {
  0x05: 'LSA',
  0x06: 'NC-ER-INOP',
  0x09: 'NC-ER-TEST',
  0x0a: 'NC-ER-TEST-REPLY',
  0x0b: 'NC-ER-ACT',
  0x0c: 'NC-ER-ACT-REPLY',
  0x0d: 'NC-ACTVR',
  0x0e: 'NC-DACTVR',
  0x0f: 'NC-ER-OP',
};

const DATA_FLOW_CONTROL: ValueNames = {
  0x04: 'LUSTAT',
  0x05: 'RTR',
  0x70: 'BIS',
  0x71: 'SBI',
  0x80: 'QEC',
  0x81: 'QC',
  0x82: 'RELQ',
  0x83: 'CANCEL',
  0x84: 'CHASE',
  0xc0: 'SHUTD',
  0xc1: 'SHUTC',
  0xc2: 'RSHUTD',
  0xc8: 'BID',
  0xc9: 'SIG',
};

const SESSION_CONTROL: ValueNames = {
  0x0d: 'ACTLU',
  0x0e: 'DACTLU',
  0x11: 'ACTPU',
  0x12: 'DACTPU',
  0x14: 'ACTCDRM',
  0x15: 'DACTCDRM',
  0x31: 'BIND',
  0x32: 'UNBIND',
  0xa0: 'SDT',
  0xa1: 'CLEAR',
  0xa2: 'STSN',
  0xa3: 'RQR',
  0xc0: 'CRV',
};

const BY_CATEGORY = [NETWORK_SERVICES, NETWORK_CONTROL, DATA_FLOW_CONTROL, SESSION_CONTROL];

export const REQUEST_NAMES = [...new Set(BY_CATEGORY.flatMap((names) => Object.values(names)))];

export function requestCodeSize(category: number): number {
  return category === FM_DATA ? 3 : 1;
}

export function requestName(category: number, bytes: Uint8Array, start: number): string | undefined {
  const size = requestCodeSize(category);
  return start + size > bytes.length ? undefined : BY_CATEGORY[category]![readNumber(bytes, start, size)];
}
