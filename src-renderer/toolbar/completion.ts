// What may come next in a filter: a field, an operator or a value, by what stands before the caret.
import { hexByte, hexNumber } from '../../src-shared/base/hex.ts';
import type { Field } from '../../src-shared/decode/field.ts';
import { FILTER_FIELDS } from '../../src-shared/decode/fields.ts';
import { filterField } from '../../src-shared/decode/filter/compile.ts';
import { FilterError, type Token, tokenize } from '../../src-shared/decode/filter/tokens.ts';
import { FINDINGS, type FindingCode } from '../../src-shared/decode/findings.ts';

export interface Suggestion {
  text: string;
  hint?: string;
}

export interface Completion {
  /** The characters that a suggestion replaces. */
  start: number;
  end: number;
  suggestions: Suggestion[];
}

/** What the capture holds. */
export interface Seen {
  ports: readonly string[];
  addresses: readonly number[];
}

const OPERATORS: Record<Field['type'], string[]> = {
  number: ['==', '!=', '<', '<=', '>', '>=', 'in'],
  boolean: ['&&', '||', '=='],
  text: ['==', '!=', 'contains', 'in'],
  bytes: ['contains', '==', '!='],
  list: ['==', '!=', 'in', '&&', '||'],
};
const MEANINGS: Partial<Record<string, string>> = {
  '==': 'is',
  '!=': 'is not',
  in: 'is one of {…}',
  '&&': 'and',
  '||': 'or',
};
/** Whole strings come first, so that a quote inside one opens nothing. */
const UP_TO_LAST_PIECE = /^((?:"(?:[^"\\]|\\.)*"|[^"])*?)("(?:[^"\\]|\\.)*|[\w.:-]*)$/s;

const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;
const operators = (texts: string[]): Suggestion[] => texts.map((text) => ({ text, hint: MEANINGS[text] }));

function valuesOf({ name, type, choices = [], names = {}, hexDigits }: Field, seen: Seen): Suggestion[] {
  if (type === 'boolean') return [{ text: 'true' }, { text: 'false' }];
  if (name === 'port') return seen.ports.map((port) => ({ text: quoted(port) }));
  if (name === 'address') return seen.addresses.map((address) => ({ text: `0x${hexByte(address)}` }));
  if (name === 'finding')
    return choices.map((code) => ({ text: quoted(code), hint: FINDINGS[code as FindingCode].title }));
  const numbers = Object.entries(names).map(([value, hint]) => ({
    text: hexDigits ? `0x${hexNumber(Number(value), hexDigits)}` : value,
    hint,
  }));
  return [...choices.map((choice) => ({ text: quoted(choice) })), ...numbers];
}

function candidatesAfter(tokens: Token[], seen: Seen): Suggestion[] {
  const start = tokens.findLastIndex(({ kind, text }) => kind === 'symbol' && ['&&', '||', '('].includes(text)) + 1;
  const [name, ...rest] = tokens.slice(start).filter(({ kind, text }) => kind !== 'symbol' || text !== '!');
  if (!name) return FILTER_FIELDS.map(({ name, label }) => ({ text: name, hint: label }));
  const field = filterField(name.text);
  const last = rest.at(-1);
  if (!field) return [];
  if (!last) return operators(OPERATORS[field.type]);
  const has = (symbol: string): boolean => rest.some(({ kind, text }) => kind === 'symbol' && text === symbol);
  if (has('{') && !has('}')) return valuesOf(field, seen);
  if (last.kind !== 'symbol' || last.text === '}' || last.text === ')') return operators(['&&', '||']);
  if (last.text === 'in') return [{ text: '{' }];
  return has('[') || has('&') ? [] : valuesOf(field, seen);
}

export function complete(filter: string, caret: number, seen: Seen): Completion {
  const [, before = '', typed = ''] = UP_TO_LAST_PIECE.exec(filter.slice(0, caret)) ?? [];
  const tail = typed.startsWith('"') ? /^(?:[\w.:-]*")?/ : /^[\w.:-]*/;
  const place = { start: before.length, end: caret + (typed ? tail.exec(filter.slice(caret))![0].length : 0) };
  let tokens: Token[];
  try {
    tokens = tokenize(before).slice(0, -1);
  } catch (error) {
    if (error instanceof FilterError) return { ...place, suggestions: [] };
    throw error;
  }
  const bare = (text: string): string => text.toLowerCase().replace(/^(0x|")|"$/g, '');
  const wanted = bare(typed);
  const ranks = [
    ({ text }: Suggestion) => bare(text) === wanted,
    ({ text }: Suggestion) => bare(text).startsWith(wanted) || text.startsWith(typed),
    ({ text, hint = '' }: Suggestion) => wanted.length > 1 && `${text} ${hint}`.toLowerCase().includes(wanted),
  ];
  const candidates = candidatesAfter(tokens, seen);
  return { ...place, suggestions: [...new Set(ranks.flatMap((rank) => candidates.filter(rank)))] };
}
