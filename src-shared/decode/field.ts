// A field is declared once. The detail tree, filters, JSON, CSV and completion all follow from the declaration.
import { hexNumber, toSpacedHex } from '../base/hex.ts';

export type FieldValue = number | boolean | string | Uint8Array | readonly string[];
export type ValueNames = Readonly<Record<number, string>>;

export interface Field {
  /** The key in JSON, CSV and filters. */
  readonly name: string;
  readonly label: string;
  /** A `list` holds several texts. */
  readonly type: 'number' | 'boolean' | 'text' | 'bytes' | 'list';
  /** Shows a number in hex, this wide. */
  readonly hexDigits?: number;
  /** What the numbers mean. */
  readonly names?: ValueNames;
  /** Every text it can have, where those are few. */
  readonly choices?: readonly string[];
}

/** A field at a fixed place in a header. Several bytes are read highest first. */
export interface PlacedField extends Field {
  readonly offset: number;
  readonly size: number;
  readonly mask: number;
  /** Turns the masked bits into the value. */
  readonly convert?: (bits: number) => number;
}

type Placement = Partial<Pick<PlacedField, 'size' | 'mask' | 'hexDigits' | 'names' | 'convert'>>;

export function numberAt(offset: number, name: string, label: string, placement: Placement = {}): PlacedField {
  const size = placement.size ?? 1;
  return { name, label, type: 'number', offset, size, mask: 2 ** (8 * size) - 1, ...placement };
}

export function flagAt(offset: number, mask: number, name: string, label: string): PlacedField {
  return { name, label, type: 'boolean', offset, size: 1, mask };
}

export function readNumber(bytes: Uint8Array, start: number, size: number): number {
  let value = 0;
  for (let i = start; i < start + size; i++) value = value * 256 + bytes[i]!;
  return value;
}

/** The field's value in a header that starts at `base`. The caller has checked the length. */
export function readField(field: PlacedField, bytes: Uint8Array, base: number): number {
  const shift = 31 - Math.clz32(field.mask & -field.mask);
  const at = base + field.offset;
  const bits = ((field.size === 1 ? bytes[at]! : readNumber(bytes, at, field.size)) & field.mask) >>> shift;
  return field.convert ? field.convert(bits) : bits;
}

const MOST_BYTES_SHOWN = 24;

export function displayValue(field: Field, value: FieldValue): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'string') return value;
  if (value instanceof Uint8Array) return displayBytes(value);
  if (typeof value !== 'number') return value.join(', ');
  const digits = field.hexDigits ? hexNumber(value, field.hexDigits) : String(value);
  const meaning = field.names?.[value];
  return meaning === undefined ? digits : `${digits} · ${meaning}`;
}

export function displayBytes(bytes: Uint8Array, most = MOST_BYTES_SHOWN): string {
  return toSpacedHex(bytes.subarray(0, most)) + (bytes.length > most ? ' …' : '');
}
