// What is typed into a tool's field, as a value. Each throws a UserError.
import { UserError } from '../../src-shared/base/user-error.ts';
import type { Range } from '../../src-shared/config/model.ts';
import { ALL_STATIONS_ADDRESS } from '../../src-shared/frame/record.ts';
import { readAddress, readWholeNumber } from '../configuration/field-text.ts';

function refuse(problem: string): never {
  throw new UserError(problem);
}

const numberOf = (reading: number | string): number => (typeof reading === 'string' ? refuse(reading) : reading);

export function wholeNumber(range: Range): (text: string) => number {
  return (text) => numberOf(readWholeNumber(text, range));
}

export function stationAddress(text: string): number {
  const address = numberOf(readAddress(text));
  return address === ALL_STATIONS_ADDRESS ? refuse('FF is every station. Give one from 01 to FE.') : address;
}

/** `C1-C8, 41`. */
export function addressList(text: string): number[] {
  const ranges = text.replace(/\s*[-–]\s*/g, '-').match(/[^\s,;]+/g) ?? refuse('Give addresses, as in C1-C8, 41.');
  const addresses = ranges.flatMap((range) => {
    const [first = 0, last = first, ...more] = range.split('-').map(stationAddress);
    if (last < first || more.length > 0) refuse('Give a range from low to high, as in C1-C8.');
    return Array.from({ length: last - first + 1 }, (_, index) => first + index);
  });
  return [...new Set(addresses)];
}

export function chance(text: string): number {
  const value = Number(text.replace(/%\s*$/, '')) / (text.includes('%') ? 100 : 1);
  return value > 0 && value <= 1 ? value : refuse('Give a chance above 0 and up to 1, such as 5 %, 0.05 or 1e-4.');
}

export function speed(text: string): number | 'max' {
  if (text.trim().toLowerCase() === 'max') return 'max';
  return Number(text) > 0 && Number.isFinite(Number(text)) ? Number(text) : refuse('Give a number above 0, or max.');
}
