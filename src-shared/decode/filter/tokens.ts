import { printable } from '../../base/text.ts';
import { UserError } from '../../base/user-error.ts';

export interface Token {
  kind: 'word' | 'string' | 'symbol' | 'end';
  /** A string without its quotes; an operator in its one usual spelling. */
  text: string;
  start: number;
  length: number;
}

/** A mistake in a filter. `column` counts from 1. */
export class FilterError extends UserError {
  readonly column: number;
  readonly length: number;

  constructor(
    readonly problem: string,
    place: Pick<Token, 'start' | 'length'>,
  ) {
    super(`filter, column ${place.start + 1}: ${problem}`);
    this.column = place.start + 1;
    this.length = Math.max(1, place.length);
  }

  /** The message, then the filter with the place marked under it. */
  pointInto(filter: string): string {
    const indent = ' '.repeat(printable(filter.slice(0, this.column - 1)).length);
    return `${this.message}\n  ${printable(filter)}\n  ${indent}${'^'.repeat(this.length)}`;
  }
}

const SPELLINGS = new Map([
  ...Object.entries({ and: '&&', or: '||', not: '!', eq: '==', ne: '!=', lt: '<', le: '<=', gt: '>', ge: '>=' }),
  ...Object.entries({ in: 'in', contains: 'contains' }),
]);

const BLANKS = /\s*/y;
const SYMBOL = /==|!=|<=|>=|&&|\|\||\.\.|[<>!&(){}[\],]/y;
/** A word stops at the two dots of a range. */
const WORD = /(?:[\w:-]|\.(?!\.))+/y;
/** Typographic quotes are taken too, since filters get pasted from documents. */
const STRING = /"((?:[^"\\]|\\.)*)"|'([^']*)'|“([^”]*)”/sy;

function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}

function tokenAt(text: string, start: number): Token {
  const symbol = matchAt(SYMBOL, text, start)?.[0];
  if (symbol) return { kind: 'symbol', text: symbol, start, length: symbol.length };

  const word = matchAt(WORD, text, start)?.[0];
  if (word) {
    const spelled = SPELLINGS.get(word.toLowerCase());
    return { kind: spelled ? 'symbol' : 'word', text: spelled ?? word, start, length: word.length };
  }

  const string = matchAt(STRING, text, start);
  if (string) {
    const content = string[1]?.replace(/\\(.)/gs, '$1') ?? string[2] ?? string[3]!;
    return { kind: 'string', text: content, start, length: string[0].length };
  }

  const character = text[start]!;
  const place = { start, length: 1 };
  if (`"'“`.includes(character)) throw new FilterError('this quote is never closed', place);
  const advice = character === '=' || character === '|' ? `; did you mean ${character}${character}?` : '';
  throw new FilterError(`${printable(character)} has no meaning in a filter${advice}`, place);
}

/** Always ends with an `end` token. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let at = 0;
  while ((at += matchAt(BLANKS, text, at)![0].length) < text.length) {
    const token = tokenAt(text, at);
    tokens.push(token);
    at += token.length;
  }
  return [...tokens, { kind: 'end', text: '', start: text.length, length: 0 }];
}
