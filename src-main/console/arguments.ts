// Typed arguments. Parsing, help and completion all follow from one declaration.
import { UserError } from '../../src-shared/base/user-error.ts';
import { parseNumber } from '../../src-shared/config/numbers.ts';
import { cited } from '../../src-shared/tester/words.ts';

export interface Argument<Value> {
  help: string;
  /** What may be typed, such as `0 to 8000`. */
  accepts: string;
  /** Present if the argument may be left out. */
  fallback?: { value: Value };
  /** Offered by completion. */
  choices?: readonly string[];
  /** Takes the rest of the line, separators included. */
  takesRest?: boolean;
  /** Whether the word looks meant for this argument, even if it is out of range. */
  claims(word: string): boolean;
  /** Undefined for a word that it does not accept. */
  parse(word: string): Value | undefined;
}

export type Arguments<Values = Record<string, unknown>> = { [Name in keyof Values]: Argument<Values[Name]> };

export function optional<Value>(argument: Argument<Value>): Argument<Value | undefined>;
export function optional<Value>(argument: Argument<Value>, value: NoInfer<Value>): Argument<Value>;
export function optional<Value>(argument: Argument<Value>, value?: Value): Argument<Value | undefined> {
  return { ...argument, fallback: { value } };
}

const looksNumeric = (word: string): boolean => /^[-+.]?\d/.test(word);

export function integer(help: string, lowest: number, highest: number): Argument<number> {
  return {
    help,
    accepts: `${lowest} to ${highest}`,
    claims: looksNumeric,
    parse(word) {
      const value = parseNumber(word) ?? NaN;
      return value >= lowest && value <= highest ? value : undefined;
    },
  };
}

export function oneOf<Value extends number>(help: string, values: readonly Value[]): Argument<Value> {
  return {
    help,
    accepts: alternatives(values.map(String)),
    claims: looksNumeric,
    parse: (word) => values.find((value) => value === parseNumber(word)),
  };
}

const LONGEST_WAIT_S = 1_000_000;

export function seconds(help: string): Argument<number> {
  return {
    help,
    accepts: `0 to ${LONGEST_WAIT_S}, fractions too`,
    claims: looksNumeric,
    parse: (word) => (/^(\d+\.?\d*|\.\d+)$/.test(word) && Number(word) <= LONGEST_WAIT_S ? Number(word) : undefined),
  };
}

/** A word that may be cut down to its first two letters. */
export function keyword<const Word extends string>(help: string, words: readonly Word[]): Argument<Word> {
  const parse = (typed: string): Word | undefined =>
    words.find((word) => typed.length >= 2 && word.startsWith(typed.toLowerCase()));
  return {
    help,
    accepts: alternatives(words.map((word) => word.slice(0, 2).toUpperCase() + word.slice(2))),
    choices: words,
    claims: (word) => parse(word) !== undefined,
    parse,
  };
}

/** A word that must be typed in full, in either case. */
export function wholeWord<const Word extends string>(help: string, words: readonly Word[]): Argument<Word> {
  const parse = (typed: string): Word | undefined => words.find((word) => word.toLowerCase() === typed.toLowerCase());
  return { help, accepts: alternatives(words), choices: words, claims: (word) => parse(word) !== undefined, parse };
}

export function restOfLine(help: string): Argument<string> {
  return { help, accepts: 'the rest of the line', takesRest: true, claims: () => true, parse: (text) => text };
}

export function unquoted(text: string): string {
  return /^(?:".*"|'.*'|“.*”|‘.*’)$/s.test(text) ? text.slice(1, -1) : text;
}

function alternatives(words: readonly string[]): string {
  return words.length > 1 ? `${words.slice(0, -1).join(', ')} or ${words.at(-1)}` : words.join('');
}

/** Blanks or one comma separate, so two commas leave an empty place. The colon is for `card:port`. */
const SEPARATOR = /\s*,\s*|\s+|(?<=\d):(?=\d)/;

export function splitFirstWord(text: string): [word: string, rest: string] {
  const separator = SEPARATOR.exec(text);
  return separator ? [text.slice(0, separator.index), text.slice(separator.index + separator[0].length)] : [text, ''];
}

/** A word that suits only a later argument goes to that one, so `rx 2` means `rx ,,2`. */
export function parseArguments(declared: Arguments, text: string): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  const entries = Object.entries(declared);
  for (const [index, [name, argument]] of entries.entries()) {
    const [word, rest] = argument.takesRest ? [text, ''] : splitFirstWord(text);
    const isForLater =
      word !== '' &&
      argument.fallback !== undefined &&
      !argument.claims(word) &&
      entries.slice(index + 1).some(([, later]) => later.claims(word));
    values[name] = parseValue(name, argument, isForLater ? '' : word);
    if (!isForLater) text = rest;
  }
  if (/[^\s,]/.test(text)) throw new UserError(`${cited(text)} is more than this command takes`);
  return values;
}

function parseValue(name: string, argument: Argument<unknown>, word: string): unknown {
  if (word === '') {
    if (!argument.fallback) throw new UserError(`${name} is missing`);
    return argument.fallback.value;
  }
  const value = argument.parse(word);
  if (value === undefined) throw new UserError(`${name} must be ${argument.accepts}, not ${cited(word)}`);
  return value;
}
