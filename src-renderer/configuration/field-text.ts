// What is typed into a field: the value, or as text what is wrong with it.
import type { Range } from '../../src-shared/config/model.ts';

export function readWholeNumber(text: string, [lowest, highest]: Range): number | string {
  const digits = text.trim().replace(/[, _](?=\d{3}(?!\d))/g, '');
  const value = /^\d+$/.test(digits) ? Number(digits) : NaN;
  if (value >= lowest && value <= highest) return value;
  return `Give a whole number from ${lowest} to ${highest.toLocaleString('en-US')}.`;
}

export function readAddress(text: string): number | string {
  const digits = /^(?:0x)?0*([\da-f]{1,2})h?$/i.exec(text.trim())?.[1];
  if (digits === undefined) return `“${text}” is not an address. Give two hex digits, such as C1.`;
  return Number.parseInt(digits, 16) || 'No station may have address 00.';
}

export function problemIn(reading: unknown): string | undefined {
  return typeof reading === 'string' ? reading : undefined;
}
