// What each operator means for each type of field.
import { sameBytes } from '../../base/bytes.ts';
import { parseHex } from '../../base/hex.ts';
import { didYouMean } from '../../base/text.ts';
import { CODE_PAGES, ebcdicByte } from '../ebcdic.ts';
import type { Field, FieldValue } from '../field.ts';
import { FILTER_ONLY_FIELDS } from '../frame-fields.ts';
import { FilterError, type Token } from './tokens.ts';

export type ValueTest = (value: FieldValue) => boolean;

/** Decimal, `0xC1` or `C1h`. A field that is shown in hex also takes `C1`, and one with named values their names. */
export function numberFrom(literal: Token, field?: Field): number {
  const { text } = literal;
  if (/^-?\d+(\.\d+)?$/.test(text)) return Number(text);
  const hex = /^0x([0-9a-f]+)$|^([0-9a-f]+)h$/i.exec(text) ?? (field?.hexDigits ? /^([0-9a-f]+)$/i.exec(text) : null);
  if (hex) return parseInt(hex[1] ?? hex[2]!, 16);
  const names = Object.entries(field?.names ?? {});
  const named = names.find(([, name]) => name.toLowerCase() === text.toLowerCase());
  if (named) return Number(named[0]);
  const advice = didYouMean(
    text,
    names.map(([, name]) => name),
  );
  throw new FilterError(`${text} is not a number, such as 193 or 0xC1${advice}`, literal);
}

const ORDERINGS: Partial<Record<string, (bound: number) => ValueTest>> = {
  '==': (bound) => (value) => value === bound,
  '<': (bound) => (value) => (value as number) < bound,
  '<=': (bound) => (value) => (value as number) <= bound,
  '>': (bound) => (value) => (value as number) > bound,
  '>=': (bound) => (value) => (value as number) >= bound,
};

function booleanTest(literal: Token): ValueTest {
  const index = ['false', '0', 'true', '1'].indexOf(literal.text.toLowerCase());
  if (index < 0) throw new FilterError(`${literal.text} is neither true nor false`, literal);
  return (value) => value === index >= 2;
}

function choiceFrom(literal: Token, { name, choices = [] }: Field): string {
  const choice = choices.find((text) => text.toLowerCase() === literal.text.toLowerCase());
  if (choice !== undefined) return choice;
  const advice = didYouMean(literal.text, choices) || `; it can be ${choices.slice(0, 8).join(', ')}`;
  throw new FilterError(`${name} is never ${literal.text}${advice}`, literal);
}

function textTest(field: Field, isWhole: boolean, literal: Token): (text: string) => boolean {
  if (isWhole && field.choices) {
    const choice = choiceFrom(literal, field);
    return (text) => text === choice;
  }
  return isWhole ? (text) => text === literal.text : (text) => text.includes(literal.text);
}

function includesBytes(bytes: Uint8Array, part: Uint8Array): boolean {
  if (part.length === 0) return true;
  const lastStart = bytes.length - part.length;
  for (let at = bytes.indexOf(part[0]!); at >= 0 && at <= lastStart; at = bytes.indexOf(part[0]!, at + 1)) {
    let matched = 1;
    while (matched < part.length && bytes[at + matched] === part[matched]) matched++;
    if (matched === part.length) return true;
  }
  return false;
}

function anyOfBytes(candidates: Uint8Array[], isWhole: boolean): ValueTest {
  const matches = isWhole ? sameBytes : includesBytes;
  return (value) => candidates.some((candidate) => matches(value as Uint8Array, candidate));
}

/** The text in UTF-8, which covers ASCII, and in each EBCDIC code page that can spell it. */
function encodingsOf(text: string): Uint8Array[] {
  const spellings = [new TextEncoder().encode(text)] as Uint8Array[];
  for (const codePage of CODE_PAGES) {
    const bytes = Array.from(text, (character) => ebcdicByte(character, codePage));
    if (!bytes.every((byte) => byte !== undefined)) continue;
    const spelling = Uint8Array.from(bytes);
    if (!spellings.some((other) => sameBytes(other, spelling))) spellings.push(spelling);
  }
  return spellings;
}

/** Bare, it is hex. In quotes it is text, or hex as JSON shows it. */
function bytesFrom(literal: Token): Uint8Array[] {
  const hex = /^(0x)?[0-9a-f]{2}([:. -]?[0-9a-f]{2})*$/i.test(literal.text)
    ? [parseHex(literal.text.replaceAll('.', ':'))]
    : [];
  if (literal.kind === 'string') return [...hex, new TextEncoder().encode(literal.text)];
  if (hex.length === 0)
    throw new FilterError(`${literal.text} is not bytes, such as c1:c2; text needs quotes`, literal);
  return hex;
}

/** `operator` is anything but `!=` and `in`, which are built from these. */
export function valueTest(field: Field, operator: Token, literal: Token): ValueTest {
  const ordering = ORDERINGS[operator.text];
  const isWhole = operator.text === '==';
  if (field.type === 'number' && ordering) return ordering(numberFrom(literal, field));
  if (field.type === 'boolean' && isWhole) return booleanTest(literal);
  if (field.type === 'number' || field.type === 'boolean' || (ordering && !isWhole)) {
    const usable = { number: '==, !=, <, <=, >, >= and in', boolean: '== and !=' }[field.type as string];
    throw new FilterError(`${field.name} takes ${usable ?? '==, !=, contains and in'}, not ${operator.text}`, operator);
  }
  if (field.name === FILTER_ONLY_FIELDS.text.name) return anyOfBytes(encodingsOf(literal.text), isWhole);
  if (field.type === 'bytes') return anyOfBytes(bytesFrom(literal), isWhole);
  const test = textTest(field, isWhole, literal);
  return field.type === 'list' ? (value) => (value as string[]).some(test) : (value) => test(value as string);
}
