// Takes the values of one statement, reports those that are wrong, and notes where each stands.
import { hexNumber } from '../base/hex.ts';
import { nearestName } from '../base/text.ts';
import { UserError } from '../base/user-error.ts';
import type { Diagnostics, Span } from './diagnostics.ts';
import { type Token, shown } from './lexer.ts';
import type { CardConfig, PortConfig, Range, TerminalConfig } from './model.ts';
import { parseNumber } from './numbers.ts';

const VALUE_LABELS = {
  systemName: 'system name',
  limit: 'limit',
  card: 'card number',
  slot: 'bus:slot',
  port: 'port number',
  electrical: 'interface',
  rateBps: 'speed',
  clock: 'clock',
  mode: 'mode',
  multiplier: 'multiplier',
  encoding: 'encoding',
  line: 'line',
  idlePauseMs: 'pause',
  zlu: 'ZLU',
  deviceType: 'device type',
  poll: 'poll word',
  select: 'select word',
  option: 'option word',
  applicationData: 'number for applications',
  name: 'name',
  modulo: 'modulus',
  window: 'window',
  xid: 'XID data',
};

export type ValueName = keyof typeof VALUE_LABELS;
export type Subject = CardConfig | PortConfig | TerminalConfig;

export interface Statement {
  /** In its usual spelling, such as `Term`; `Card` for a card. */
  keyword: string;
  span: Span;
  /** The macro that gave the keyword, if one did. */
  macro?: string;
  /** In the order written. Where a macro gave a value, its span is that of the macro's name. */
  values: (Token & { name: ValueName })[];
  /** What it defines or adds to. */
  subject?: Subject;
}

/** Case and punctuation do not matter in a keyword: `v.35` is `V35`. */
function keywordKey(text: string): string {
  return text.toLowerCase().replace(/[-_.]/g, '');
}

export function keywordAmong<T extends string>(token: Token | undefined, keywords: readonly T[]): T | undefined {
  const key = token?.kind === 'word' ? keywordKey(token.text) : '';
  return keywords.find((keyword) => keyword[0]!.toLowerCase() === key[0] && keywordKey(keyword) === key);
}

/** `A, B or C` */
export function either(names: readonly string[]): string {
  return new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(names);
}

export class StatementReader {
  readonly statement: Statement;
  hasFault = false;
  /** With a value left out, those after it are in the wrong places, and only the first complaint is worth making. */
  private isShort = false;

  /** `pending` is the rest of the line, last token first. */
  constructor(
    keyword: string,
    readonly start: Token,
    private readonly pending: Token[],
    private readonly example: string,
    private readonly diagnostics: Diagnostics,
  ) {
    this.statement = { keyword, span: { ...start.span }, macro: start.macro, values: [] };
  }

  get next(): Token | undefined {
    return this.pending.at(-1);
  }

  get hasNumberNext(): boolean {
    return this.next?.kind === 'word' && parseNumber(this.next.text) !== undefined;
  }

  /** Says how many values must still come. */
  needs(count: number): void {
    this.isShort = this.pending.length < count;
  }

  take(name: ValueName): Token | undefined {
    const token = this.pending.pop();
    if (!token) {
      this.isShort = true;
      return this.fault(`${this.statement.keyword} lacks its ${VALUE_LABELS[name]}; write it like ${this.example}`);
    }
    this.extendTo(token);
    this.statement.values.push({ name, ...token });
    return token;
  }

  number(name: ValueName, [lowest, highest]: Range): number | undefined {
    const token = this.take(name);
    if (!token) return undefined;
    const value = token.kind === 'word' ? parseNumber(token.text) : undefined;
    if (value === undefined) return this.wrong(name, token, 'is not a number', numberFix(token));
    if (value >= lowest && value <= highest) return value;
    const write = (limit: number): string =>
      /[hx]/i.test(token.text) && limit > 9 ? `${hexNumber(limit, 2)}H` : `${limit}`;
    return this.wrong(name, token, 'is out of range', `give ${write(lowest)} to ${write(highest)}`);
  }

  choice<T extends string>(name: ValueName, choices: readonly T[]): T | undefined {
    const token = this.take(name);
    if (!token) return undefined;
    return keywordAmong(token, choices) ?? this.wrong(name, token, 'is not supported', `write ${either(choices)}`);
  }

  string(name: ValueName): string | undefined {
    const token = this.take(name);
    if (!token || token.kind === 'string') return token?.text;
    if (token.kind === 'word') return this.wrong(name, token, 'is not in quotes', `write it like ${this.example}`);
    return this.wrong(name, token, 'has no closing quote', 'add one');
  }

  /** A string for display: on one line, and cut to a length. */
  label(name: ValueName, longest: number): string | undefined {
    const text = this.string(name)?.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, ' ');
    if (text === undefined || text.length <= longest) return text;
    this.warn(`the ${VALUE_LABELS[name]} is longer than ${longest} characters and is cut there; shorten it`);
    return text.slice(0, longest).replace(/[\ud800-\udbff]$/, '');
  }

  skipRest(): void {
    if (this.pending[0]) this.extendTo(this.pending[0]);
    this.pending.length = 0;
  }

  wrong(name: ValueName, token: Token, cause: string, fix: string): undefined {
    const advice = this.isShort ? `a value is missing, so compare with ${this.example}` : fix;
    return this.fault(`the ${VALUE_LABELS[name]} ${shown(token)} ${cause}; ${advice}`, token.span);
  }

  fault(message: string, span = this.statement.span): undefined {
    if (!(this.isShort && this.hasFault)) this.diagnostics.error(span, message);
    this.hasFault = true;
    return undefined;
  }

  /** Reports a UserError as a fault of the value taken last. */
  attempt(check: () => void, fix = ''): void {
    try {
      check();
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.fault(error.message + fix, this.lastSpan);
    }
  }

  warn(message: string): void {
    this.diagnostics.warning(this.lastSpan, message);
  }

  private get lastSpan(): Span {
    return (this.statement.values.at(-1) ?? this.statement).span;
  }

  private extendTo({ span }: Token): void {
    this.statement.span.length = span.offset + span.length - this.statement.span.offset;
  }
}

function numberFix({ kind, text }: Token): string {
  if (kind !== 'word') return 'write it without quotes';
  if (/^[\da-f]{1,8}$/i.test(text)) return `if it is hex, write ${text}H`;
  const isName = /^[a-z_]\w*$/i.test(text);
  return isName ? 'if it is a macro, #define it as a number first' : 'write decimal like 65 or hex like 41H';
}

export function spellingFix(word: string, names: readonly string[]): string | undefined {
  const nearest = nearestName(word, names);
  return nearest && `did you mean ${nearest}?`;
}
