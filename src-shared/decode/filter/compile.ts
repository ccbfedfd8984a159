// Filter text to a test of frames, built from closures. The text is never run as code.
//
//   either     = both { "||" both }
//   both       = single { "&&" single }
//   single     = "!" single | "(" either ")" | subject [ comparison ]
//   subject    = field [ "[" offset [ ":" length ] "]" ] [ "&" mask ]
//   comparison = operator value | [ "!" ] "in" "{" { value [ ".." value ] } "}"
import { didYouMean } from '../../base/text.ts';
import type { AnalyzedFrame } from '../analyzed-frame.ts';
import { FILTER_FIELDS } from '../fields.ts';
import type { FrameField } from '../frame-fields.ts';
import { type ValueTest, numberFrom, valueTest } from './comparisons.ts';
import { FilterError, type Token, tokenize } from './tokens.ts';

export { FilterError };
export type FrameFilter = (frame: AnalyzedFrame) => boolean;
/** How a field is read. Without a getter, the test passes every frame that some value of the field would let pass. */
type GetterOf = (field: FrameField) => FrameField['get'] | undefined;

const MAX_FILTER_CHARACTERS = 20_000;
const MAX_NESTING = 100;
const OPERATORS = ['==', '!=', '<', '<=', '>', '>=', 'contains'];

/** Wireshark's names for the link's fields, which people type from habit. */
const WIRESHARK_PREFIX = /^(sdlc\.control\.|sdlc\.|frame\.)/;

export function filterField(name: string): FrameField | undefined {
  return FILTER_FIELDS.find((field) => field.name.toLowerCase() === name.toLowerCase());
}

/** A comparison is false for a frame that lacks the field, whatever the operator. */
function where({ get }: FrameField, test: ValueTest): FrameFilter {
  return (frame) => {
    const value = get(frame);
    return value !== undefined && test(value);
  };
}

function anyOf(parts: FrameFilter[]): FrameFilter {
  return (frame) => {
    for (const part of parts) if (part(frame)) return true;
    return false;
  };
}

function allOf(parts: FrameFilter[]): FrameFilter {
  return (frame) => {
    for (const part of parts) if (!part(frame)) return false;
    return true;
  };
}

class Parser {
  private position = 0;
  private depth = 0;
  private isNegated = false;

  constructor(
    private readonly tokens: Token[],
    private readonly getterOf: GetterOf,
  ) {}

  whole(): FrameFilter {
    if (this.next.kind === 'end') return () => true;
    const filter = this.either();
    const rest = this.take();
    if (rest.kind === 'end') return filter;
    if (rest.text === ')') throw new FilterError('this bracket was never opened', rest);
    const advice = didYouMean(rest.text, ['contains', 'and', 'or', 'in']);
    throw new FilterError(`expected an operator, && or || before ${rest.text}${advice}`, rest);
  }

  private get next(): Token {
    return this.tokens[this.position]!;
  }

  private take(): Token {
    return this.next.kind === 'end' ? this.next : this.tokens[this.position++]!;
  }

  private accept(...symbols: string[]): Token | undefined {
    return this.next.kind === 'symbol' && symbols.includes(this.next.text) ? this.take() : undefined;
  }

  private expect(symbol: string): void {
    if (!this.accept(symbol)) throw new FilterError(`expected ${symbol}`, this.next);
  }

  private value(): Token {
    if (this.next.kind === 'word' || this.next.kind === 'string') return this.take();
    throw new FilterError('expected a value', this.next);
  }

  private either(): FrameFilter {
    const parts = [this.both()];
    while (this.accept('||')) parts.push(this.both());
    return parts.length === 1 ? parts[0]! : anyOf(parts);
  }

  private both(): FrameFilter {
    const parts = [this.single()];
    while (this.accept('&&')) parts.push(this.single());
    return parts.length === 1 ? parts[0]! : allOf(parts);
  }

  private single(): FrameFilter {
    const opening = this.accept('!', '(');
    if (!opening) return this.comparison();
    if (++this.depth > MAX_NESTING) throw new FilterError(`nested more than ${MAX_NESTING} deep`, opening);
    const inner = opening.text === '!' ? this.negated() : this.either();
    this.depth--;
    if (opening.text === '!') return (frame) => !inner(frame);
    this.expect(')');
    return inner;
  }

  private negated(): FrameFilter {
    this.isNegated = !this.isNegated;
    const inner = this.single();
    this.isNegated = !this.isNegated;
    return inner;
  }

  private comparison(): FrameFilter {
    const field = this.field();
    const get = this.getterOf(field);
    const test = this.testOf(get && get !== field.get ? { ...field, get } : field);
    const benefitOfDoubt = !this.isNegated;
    return get ? test : () => benefitOfDoubt;
  }

  private testOf(field: FrameField): FrameFilter {
    const whole = this.slice(field);
    const subject = this.mask(whole);
    const operator = this.accept(...OPERATORS, 'in', '!');
    if (!operator) {
      if (subject !== whole) return where(subject, (value) => value !== 0);
      return where(subject, (value) => value !== false);
    }
    if (operator.text === '!') this.expect('in');
    const test =
      operator.text === 'in' || operator.text === '!'
        ? this.set(subject, operator)
        : valueTest(subject, operator.text === '!=' ? { ...operator, text: '==' } : operator, this.value());
    return where(subject, operator.text.startsWith('!') ? (value) => !test(value) : test);
  }

  private field(): FrameField {
    const name = this.take();
    if (name.kind !== 'word') throw new FilterError('expected a field name, such as address or type', name);
    const field = filterField(name.text);
    if (field) return field;
    const owner = FILTER_FIELDS.find(({ choices }) => choices?.includes(name.text));
    const names = FILTER_FIELDS.map((known) => known.name);
    const advice = owner
      ? `; did you mean ${owner.name} == "${name.text}"?`
      : didYouMean(name.text.replace(WIRESHARK_PREFIX, ''), names);
    throw new FilterError(`there is no field ${name.text}${advice}`, name);
  }

  /** One byte is a number, and a run of them is bytes. A negative offset counts from the end. */
  private slice(field: FrameField): FrameField {
    const bracket = this.accept('[');
    if (!bracket) return field;
    if (field.type !== 'bytes') throw new FilterError(`${field.name} is not bytes, so it has no parts`, bracket);
    const range = this.value();
    const [, offsetText, lengthText] = /^(-?\d+)(?::(\d+))?$/.exec(range.text) ?? [];
    if (offsetText === undefined) throw new FilterError('expected an offset, or offset:length', range);
    this.expect(']');
    const [offset, length] = [Number(offsetText), Number(lengthText ?? 1)];
    const get = (frame: AnalyzedFrame): Uint8Array | number | undefined => {
      const bytes = field.get(frame) as Uint8Array | undefined;
      const start = offset < 0 ? (bytes?.length ?? 0) + offset : offset;
      if (!bytes || start < 0 || start + length > bytes.length) return undefined;
      return lengthText === undefined ? bytes[start] : bytes.subarray(start, start + length);
    };
    return { ...field, get, ...(lengthText === undefined && { type: 'number', hexDigits: 2 }) };
  }

  private mask(field: FrameField): FrameField {
    const ampersand = this.accept('&');
    if (!ampersand) return field;
    if (field.type !== 'number') throw new FilterError('& takes a number; did you mean &&?', ampersand);
    const mask = numberFrom(this.value(), field);
    const get = (frame: AnalyzedFrame): number | undefined => {
      const value = field.get(frame) as number | undefined;
      return value === undefined ? undefined : (value & mask) >>> 0;
    };
    return { ...field, get };
  }

  private set(field: FrameField, operator: Token): ValueTest {
    const compare = (text: string, literal: Token): ValueTest => valueTest(field, { ...operator, text }, literal);
    const members: ValueTest[] = [];
    this.expect('{');
    do {
      const first = this.value();
      if (this.accept('..')) {
        const [isAbove, isBelow] = [compare('>=', first), compare('<=', this.value())];
        members.push((value) => isAbove(value) && isBelow(value));
      } else {
        members.push(compare('==', first));
      }
      this.accept(',');
    } while (this.next.kind === 'word' || this.next.kind === 'string');
    this.expect('}');
    return (value) => members.some((member) => member(value));
  }
}

/** Throws a FilterError on a mistake. A blank filter passes every frame. */
export function compileFilter(text: string, getterOf: GetterOf = ({ get }) => get): FrameFilter {
  if (text.length > MAX_FILTER_CHARACTERS) {
    throw new FilterError(`longer than ${MAX_FILTER_CHARACTERS} characters`, {
      start: MAX_FILTER_CHARACTERS,
      length: 1,
    });
  }
  return new Parser(tokenize(text), getterOf).whole();
}

export function fieldsIn(filter: string): FrameField[] {
  const fields: FrameField[] = [];
  compileFilter(filter, (field) => void fields.push(field));
  return fields;
}
