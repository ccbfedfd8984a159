// BIND, which starts a session between two logical units and fixes its rules.
import type { Dissection } from '../dissection.ts';
import { ebcdicText } from '../ebcdic.ts';
import { type Field, type PlacedField, numberAt, readField } from '../field.ts';

/** The high nibble times two to the power of the low one. Without the top bit there is no limit. */
const largestUnit = (offset: number, name: string, label: string): PlacedField =>
  numberAt(offset, name, label, {
    convert: (byte) => (byte & 0x80 ? (byte >> 4) << (byte & 0x0f) : 0),
    names: { 0: 'no limit' },
  });

const LU_TYPE = numberAt(14, 'sna.bind.lutype', 'LU type', {
  mask: 0x7f,
  names: { 1: 'SCS printer', 2: '3270 display', 3: '3270 printer', 6: 'program to program', 7: '5250 display' },
});
const SESSION = [
  numberAt(1, 'sna.bind.type', 'Type', { mask: 0x0f, names: { 0: 'negotiable', 1: 'not negotiable' } }),
  numberAt(2, 'sna.bind.fm', 'FM profile'),
  numberAt(3, 'sna.bind.ts', 'TS profile'),
  largestUnit(10, 'sna.bind.slumax', 'Largest RU from the secondary'),
  largestUnit(11, 'sna.bind.plumax', 'Largest RU from the primary'),
  LU_TYPE,
];
const SCREENS = [
  numberAt(20, 'sna.bind.rows', 'Rows'),
  numberAt(21, 'sna.bind.columns', 'Columns'),
  numberAt(22, 'sna.bind.altrows', 'Alternate rows'),
  numberAt(23, 'sna.bind.altcolumns', 'Alternate columns'),
];
const PRIMARY_LU: Field = { name: 'sna.plu', label: 'Primary LU', type: 'text' };
/** Its low nibble is the length of the cryptography options, which come before the name. */
const CRYPTOGRAPHY_OFFSET = 26;

export const BIND_FIELDS = [...SESSION, ...SCREENS, PRIMARY_LU];

/** Returns the name of the primary LU. `start` is the request code. */
export function dissectBind(out: Dissection, start: number): string | undefined {
  const { bytes } = out;
  out.header(SESSION, start);
  if (start + CRYPTOGRAPHY_OFFSET >= bytes.length) return undefined;
  const luType = readField(LU_TYPE, bytes, start);
  if (luType === 2 || luType === 3) out.header(SCREENS, start);

  const nameAt = start + CRYPTOGRAPHY_OFFSET + (bytes[start + CRYPTOGRAPHY_OFFSET]! & 0x0f) + 2;
  const nameEnd = nameAt + (bytes[nameAt - 1] ?? 0);
  if (nameEnd === nameAt || nameEnd > bytes.length) return undefined;
  const name = ebcdicText(bytes, out.codePage, nameAt, nameEnd).trimEnd();
  out.field?.(PRIMARY_LU, name, nameAt, nameEnd);
  return name;
}
