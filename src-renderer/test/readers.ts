// What is typed into a tool's field, as a value. Each throws a UserError.
import { UserError } from '../../src-shared/base/user-error.ts';
import type { Range } from '../../src-shared/config/model.ts';
import { ALL_STATIONS_ADDRESS } from '../../src-shared/frame/record.ts';
import { parseAddressList } from '../../src-shared/tester/address-list.ts';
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

export const addressList = (text: string): number[] => parseAddressList(text, stationAddress);

export function chance(text: string): number {
  const value = Number(text.replace(/%\s*$/, '')) / (text.includes('%') ? 100 : 1);
  return value > 0 && value <= 1 ? value : refuse('Give a chance above 0 and up to 1, such as 5 %, 0.05 or 1e-4.');
}

export function speed(text: string): number | 'max' {
  if (text.trim().toLowerCase() === 'max') return 'max';
  return Number(text) > 0 && Number.isFinite(Number(text)) ? Number(text) : refuse('Give a number above 0, or max.');
}
