// #define, #include and the simple conditionals, as in C. Every way to grow without end has a bound.
import { counted, nearestName } from '../base/text.ts';
import { UserError } from '../base/user-error.ts';
import { type Diagnostics, formatPlace, startOf } from './diagnostics.ts';
import { type Source, type Token, type TokenLine, shown, tokenLines } from './lexer.ts';

/** Fetches the file that an #include in `fromFile` names, or throws a UserError. */
export type IncludeReader = (name: string, fromFile: string) => Source;

/** All files together. A full mux, with comments, takes a small part of it. */
const MAX_SOURCE_LENGTH = 2_000_000;
const MAX_INCLUDES = 1000;
const MAX_NESTING = 32;
const MAX_MACRO_STEPS = 200_000;

const DIRECTIVES = ['define', 'undef', 'include', 'ifdef', 'ifndef', 'else', 'endif'];

interface Condition {
  start: Token;
  holds: boolean;
  /** Whether the text around it is read. */
  isReached: boolean;
}

interface Directive {
  start: Token;
  name: string;
  operands: Token[];
}

const isRead = (innermost: Condition | undefined): boolean => !innermost || (innermost.isReached && innermost.holds);

export function asDirective([start, ...rest]: TokenLine): Directive | undefined {
  if (start.kind !== 'word' || !start.text.startsWith('#')) return undefined;
  const name = start.text.slice(1) || (rest.shift()?.text ?? '');
  return { start, name: name.toLowerCase(), operands: rest };
}

export class Preprocessor {
  private readonly macros = new Map<string, { name: Token; body: Token[] }>();
  private readonly openFiles: string[] = [];
  private length = 0;
  private includes = 0;
  private macroSteps = 0;

  constructor(
    private readonly diagnostics: Diagnostics,
    private readonly readInclude: IncludeReader,
  ) {}

  *lines(source: Source): Generator<TokenLine> {
    if (this.openFiles.length === 0) this.admit(source);
    this.openFiles.push(source.file);
    const conditions: Condition[] = [];
    for (const line of tokenLines(source, this.diagnostics)) {
      const directive = asDirective(line);
      if (directive && this.followCondition(directive, conditions)) continue;
      if (!isRead(conditions.at(-1))) continue;
      if (directive) {
        yield* this.obey(directive);
        continue;
      }
      const tokens = this.expand(line);
      if (tokens.length > 0) yield tokens as TokenLine;
    }
    for (const { start } of conditions)
      this.diagnostics.error(start.span, 'this condition is never closed; add #endif');
    this.openFiles.pop();
  }

  private admit({ file, text }: Source): void {
    this.length += text.length;
    if (this.length <= MAX_SOURCE_LENGTH) return;
    const cause = `the configuration, with its includes, is longer than ${counted(MAX_SOURCE_LENGTH, 'character')}`;
    this.diagnostics.stop(startOf(file), `${cause}; check that this is the right file`);
  }

  /** Whether the directive was a conditional. */
  private followCondition(directive: Directive, conditions: Condition[]): boolean {
    const { start, name } = directive;
    const innermost = conditions.at(-1);
    if (name === 'ifdef' || name === 'ifndef' || name === 'if') {
      const isReached = isRead(innermost);
      conditions.push({ start, isReached, holds: isReached && this.holds(directive) });
    } else if (name !== 'else' && name !== 'endif') return false;
    else if (!innermost) this.diagnostics.error(start.span, `#${name} has no #ifdef or #ifndef before it; remove it`);
    else if (name === 'else') innermost.holds = !innermost.holds;
    else conditions.pop();
    return true;
  }

  private holds(directive: Directive): boolean {
    if (directive.name !== 'if') {
      return this.macros.has(this.macroName(directive)?.text ?? '') === (directive.name === 'ifdef');
    }
    const [value, extra] = this.expand(directive.operands);
    if (value && !extra && /^\d+$/.test(value.text)) return Number(value.text) !== 0;
    this.diagnostics.error(directive.start.span, '#if takes a single number and no expression; use #ifdef or #ifndef');
    return true;
  }

  private *obey(directive: Directive): Generator<TokenLine> {
    const { start, name } = directive;
    if (name === 'define') this.define(directive);
    else if (name === 'undef') this.macros.delete(this.macroName(directive)?.text ?? '');
    else if (name === 'include') {
      const source = this.fetch(directive);
      if (source) yield* this.lines(source);
    } else {
      const nearest = nearestName(name, DIRECTIVES);
      const fix = nearest ? `did you mean #${nearest}?` : 'a comment line starts with * or ;';
      this.diagnostics.error(start.span, `${shown({ ...start, text: `#${name}` })} is not a directive; ${fix}`);
    }
  }

  private macroName({ start, name: directive, operands: [name] }: Directive): Token | undefined {
    if (name?.kind === 'word' && /^[a-z_][\w-]*$/i.test(name.text)) return name;
    const cause = name?.text.includes('(') ? 'a macro cannot take arguments' : `#${directive} needs a macro's name`;
    this.diagnostics.error((name ?? start).span, `${cause}; write it like #define SPEED 9600`);
    return undefined;
  }

  private define(directive: Directive): void {
    const name = this.macroName(directive);
    if (!name) return;
    const body = directive.operands.slice(1);
    const earlier = this.macros.get(name.text);
    if (
      earlier &&
      (earlier.body.length !== body.length || earlier.body.some(({ text }, i) => text !== body[i]!.text))
    ) {
      const place = formatPlace(earlier.name.span);
      this.diagnostics.warning(name.span, `${shown(name)} has another value at ${place}; #undef it first`);
    }
    this.macros.set(name.text, { name, body });
  }

  private fetch({ start, operands }: Directive): Source | undefined {
    const [operand] = this.expand(operands);
    const name = operand?.kind === 'string' ? operand.text : /^<(.+)>$/.exec(operand?.text ?? '')?.[1];
    const { span } = operand ?? start;
    if (++this.includes > MAX_INCLUDES || this.openFiles.length > MAX_NESTING) {
      const limits = `${MAX_INCLUDES} in all, ${MAX_NESTING} deep`;
      this.diagnostics.stop(span, `too many includes (at most ${limits}); look for files that include each other`);
    }
    try {
      if (!name) throw new UserError('#include needs a file name in quotes, like #include "ports.inc"');
      const source = this.readInclude(name, start.span.file);
      this.admit(source);
      if (!this.openFiles.includes(source.file)) return source;
      const cycle = [...this.openFiles.slice(this.openFiles.indexOf(source.file)), source.file];
      throw new UserError(`include cycle: ${cycle.join(' includes ')}; remove this #include`);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.diagnostics.error(span, error.message);
      return undefined;
    }
  }

  private expand(tokens: Token[]): Token[] {
    const expanded: Token[] = [];
    for (const token of tokens) this.expandToken(token, token, [], expanded);
    return expanded;
  }

  /** As in C, a macro's name stands for itself inside its own expansion. */
  private expandToken(token: Token, use: Token, within: string[], expanded: Token[]): void {
    if (token !== use && (++this.macroSteps > MAX_MACRO_STEPS || within.length > MAX_NESTING)) {
      this.diagnostics.stop(use.span, `the macro ${shown(use)} runs away: it grows too large or too deep; simplify it`);
    }
    const macro = token.kind === 'word' && !within.includes(token.text) ? this.macros.get(token.text) : undefined;
    if (!macro) expanded.push(token === use ? token : { ...token, span: use.span, macro: use.text });
    else for (const part of macro.body) this.expandToken(part, use, [...within, token.text], expanded);
  }
}
