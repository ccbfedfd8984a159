// The options of a LINE. Their tables are plain data, so that a dialog can offer what the parser accepts.
import { nearestName } from '../../src-shared/base/text.ts';
import { UserError } from '../../src-shared/base/user-error.ts';

export type LineOption = ({ values: readonly string[] } | { min: number; max: number; fractional?: boolean }) & {
  help: string;
  /** The framings with which it has a meaning, if not all. */
  framings?: readonly string[];
};

export type OptionTable = Record<string, LineOption>;

type ValueOf<Option> = Option extends { values: readonly (infer Word)[] }
  ? Word extends 'true' | 'false'
    ? boolean
    : Word
  : number;

export type OptionsOf<Table> = { -readonly [Name in keyof Table]?: ValueOf<Table[Name]> };

export function parseOptions<Table extends OptionTable>(query: string, table: Table): OptionsOf<Table> {
  const options = new Map<string, string | number | boolean>();
  for (const pair of query.split(/[&?]/).filter(Boolean)) {
    const [written, text] = splitAt(pair, '=');
    const name = choose('an option', written, Object.keys(table));
    if (options.has(name)) throw new UserError(`${name} is given twice`);
    options.set(name, parseValue(name, text, table[name]!));
  }
  return Object.fromEntries(options) as OptionsOf<Table>;
}

function parseValue(name: string, text: string, option: LineOption): string | number | boolean {
  if (!('values' in option)) return (option.fractional ? anyNumber : wholeNumber)(name, text, option.min, option.max);
  const word = choose(name, text, option.values);
  return word === 'true' || word === 'false' ? word === 'true' : word;
}

function anyNumber(what: string, text: string, lowest: number, highest: number): number {
  const value = /^[\d.]/.test(text) ? Number(text) : NaN;
  if (value >= lowest && value <= highest) return value;
  throw new UserError(`${what} must be a number from ${lowest} to ${highest}, not "${text}"`);
}

export function eitherOf(words: readonly string[]): string {
  return new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(words);
}

export function splitAt(text: string, separator: string): [string, string] {
  const index = text.indexOf(separator);
  return index < 0 ? [text, ''] : [text.slice(0, index), text.slice(index + 1)];
}

export function choose<Name extends string>(what: string, word: string, names: readonly Name[]): Name {
  const chosen = names.find((name) => name === word.toLowerCase());
  if (chosen) return chosen;
  const nearest = word && nearestName(word, names);
  throw new UserError(
    `${what} must be ${eitherOf(names)}, not "${word}"${nearest ? `. Did you mean ${nearest}?` : ''}`,
  );
}

export function wholeNumber(what: string, text: string, lowest: number, highest: number): number {
  const value = /^\d+$/.test(text) ? Number(text) : NaN;
  if (value >= lowest && value <= highest) return value;
  throw new UserError(`${what} must be a whole number from ${lowest} to ${highest}, not "${text}"`);
}
