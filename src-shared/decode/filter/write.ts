import { hexNumber, toSpacedHex } from '../../base/hex.ts';
import type { Field, FieldValue } from '../field.ts';

function literal(field: Field, value: Exclude<FieldValue, boolean>): string {
  if (typeof value === 'number') return field.hexDigits ? `0x${hexNumber(value, field.hexDigits)}` : String(value);
  if (value instanceof Uint8Array) return toSpacedHex(value).replaceAll(' ', ':') || '""';
  return `"${String(value).replace(/["\\]/g, '\\$&')}"`;
}

/** The filter that selects frames in which the field has this value. */
export function filterFor(field: Field, value: FieldValue): string {
  if (typeof value === 'boolean') return value ? field.name : `${field.name} == false`;
  return `${field.name} == ${literal(field, value)}`;
}
