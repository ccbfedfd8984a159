// The choices for reading a file, as fields. A field that is undefined is left to the guess.
import type { ReadChoices, Reading } from '../../src-shared/api/files.ts';
import type { ImportFormatName } from '../../src-shared/frame/reading.ts';

const LOGIC_FORMATS: ImportFormatName[] = ['sigrok', 'vcd', 'saleae'];
const BIT_FORMATS: ImportFormatName[] = ['bits', 'raw', ...LOGIC_FORMATS];

export interface ReadingFields extends Omit<ReadChoices, 'rateBps' | 'data' | 'clock'> {
  rate: string;
  data?: string;
  otherData?: string;
  clock?: string;
  otherClock?: string;
}

export function fieldsOf({ rateBps, data = [], clock = [], ...rest }: ReadChoices): ReadingFields {
  return {
    ...rest,
    rate: String(rateBps ?? ''),
    data: data[0],
    otherData: data[1],
    clock: clock[0],
    otherClock: clock[1],
  };
}

/** Which of the fields mean something for the format in force. */
export function applicable(fields: ReadingFields, { facts }: Reading): { encoding: boolean; channels: boolean } {
  const format = fields.from ?? facts?.settings.from;
  return {
    encoding: BIT_FORMATS.some((name) => name === format),
    channels: LOGIC_FORMATS.some((name) => name === format) && facts?.channels !== undefined,
  };
}

export function rateProblem({ rate }: ReadingFields): string | undefined {
  return rate.trim() === '' || rateOf(rate) ? undefined : 'Give a number, such as 9600';
}

export function choicesOf(fields: ReadingFields, reading: Reading): ReadChoices {
  const { rate, encoding, data, otherData, clock, otherClock, ...rest } = fields;
  const applies = applicable(fields, reading);
  const pair = (one?: string, other?: string): string[] | undefined =>
    applies.channels && one ? [one, ...(other ? [other] : [])] : undefined;
  return {
    ...rest,
    rateBps: rateOf(rate),
    encoding: applies.encoding ? encoding : undefined,
    data: pair(data, otherData),
    clock: pair(clock, data && otherData && otherClock),
  };
}

/** `9600`, `19,200` or `134.5`. */
function rateOf(text: string): number | undefined {
  const digits = text.trim().replace(/[, ](?=\d{3}(?!\d))/g, '');
  return (/^\d{1,10}(\.\d+)?$/.test(digits) && Number(digits)) || undefined;
}
