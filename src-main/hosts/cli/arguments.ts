// Parsers for option values that several commands take.
import { InvalidArgumentError } from 'commander';

export function integerBetween(lowest: number, highest = Number.MAX_SAFE_INTEGER): (text: string) => number {
  const range = highest === Number.MAX_SAFE_INTEGER ? `of ${lowest} or more` : `from ${lowest} to ${highest}`;
  return (text) => {
    const value = /^\d+$/.test(text) ? Number(text) : NaN;
    if (!(value >= lowest && value <= highest)) throw new InvalidArgumentError(`Give a whole number ${range}.`);
    return value;
  };
}

export function positiveNumber(text: string): number {
  const value = Number(text);
  if (!(value > 0 && Number.isFinite(value))) throw new InvalidArgumentError('Give a number above 0.');
  return value;
}

/** `C1`, `0xC1` or `C1h`. */
export function stationAddress(text: string): number {
  const digits = /^(?:0x)?([0-9a-f]{1,2})h?$/i.exec(text)?.[1];
  if (digits === undefined) throw new InvalidArgumentError('Give one byte in hex, such as C1.');
  return parseInt(digits, 16);
}

/** Lets an option be given several times. */
export function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** The closing part of a command's `--help`. */
export function examples(...commandLines: string[]): string {
  return `\n${commandLines.length > 1 ? 'Examples' : 'Example'}:\n${commandLines.map((line) => `  ${line}`).join('\n')}`;
}
