// Text to logical lines of tokens. Comments, separators and continuations end here.
import { printable } from '../base/text.ts';
import type { Diagnostics, Span } from './diagnostics.ts';

export interface Source {
  /** The name that messages show. */
  file: string;
  text: string;
}

export interface Token {
  kind: 'word' | 'string' | 'unclosed-string';
  /** A string's is without its quotes. */
  text: string;
  /** Where a macro gave the token, the place of the macro's name. */
  span: Span;
  macro?: string;
}

export type TokenLine = [Token, ...Token[]];

/** Blanks of every width. Ctrl-Z and NUL are what old editors and transfers pad a file with. */
const BLANK = String.raw`(?:[^\S\r\n]|[\u200b\x1a\0])`;
const LINE_END = String.raw`(?:\r\n?|\n)`;
const CONTINUATION = `~${BLANK}*${LINE_END}`;
const DOUBLE_QUOTES = '"“”„';
const SINGLE_QUOTES = "'‘’‚";

const sticky = (pattern: string): RegExp => new RegExp(pattern, 'y');
const COMMENT_LINE = sticky(String.raw`${BLANK}*[;*][^\r\n]*`);
const SEPARATORS = sticky(String.raw`(?:${BLANK}|[,:])+|//[^\r\n]*`);
const BLOCK_COMMENT = sticky(String.raw`/\*[^]*?\*/`);
const UNCLOSED_COMMENT = sticky(String.raw`/\*[^]*`);
const NEW_LINE = sticky(LINE_END);
const WORD = sticky(String.raw`(?:(?!/\*|[~\\]${BLANK}*(?:[\r\n]|/\*))[^\s\u200b\x1a\0,:${DOUBLE_QUOTES}])+|[~\\]`);
const REST_OF_LINE = sticky(String.raw`[^\r\n]*`);

/** A plain quote is closed by a plain one where there is any, so that the string may hold typographic ones. */
const STRINGS = ['"', "'", DOUBLE_QUOTES, SINGLE_QUOTES].map((quotes) =>
  sticky(String.raw`[${quotes}](?:[^${quotes}~\r\n]|${CONTINUATION}|~)*[${quotes}]`),
);

class Scanner {
  private offset = 0;
  private line = 1;
  private lineOffset = 0;

  constructor(private readonly source: Source) {}

  /** Undefined at the end. */
  get next(): string | undefined {
    return this.source.text[this.offset];
  }

  take(pattern: RegExp): { text: string; span: Span } | undefined {
    const { offset, line } = this;
    pattern.lastIndex = offset;
    const text = pattern.exec(this.source.text)?.[0];
    if (text === undefined) return undefined;
    const span = { file: this.source.file, line, column: offset - this.lineOffset + 1, offset, length: text.length };
    for (const lineEnd of text.matchAll(/\r\n?|\n/g)) {
      this.line++;
      this.lineOffset = offset + lineEnd.index + lineEnd[0].length;
    }
    this.offset += text.length;
    return { text, span };
  }
}

/** Reads only as far as it is asked to. */
export function* tokenLines(source: Source, diagnostics: Diagnostics): Generator<TokenLine> {
  const scanner = new Scanner(source);
  let tokens: Token[] = [];
  while (scanner.next !== undefined) {
    if (scanner.take(COMMENT_LINE)) {
      scanner.take(NEW_LINE);
      continue;
    }
    readLine(scanner, tokens, diagnostics);
    const last = tokens.at(-1);
    if (last?.kind === 'word' && (last.text === '~' || last.text === '\\')) {
      tokens.pop();
    } else if (last) {
      yield tokens as TokenLine;
      tokens = [];
    }
  }
  if (tokens.length > 0) yield tokens as TokenLine;
}

function readLine(scanner: Scanner, tokens: Token[], diagnostics: Diagnostics): void {
  while (scanner.next !== undefined && !scanner.take(NEW_LINE)) {
    if (scanner.take(SEPARATORS) ?? scanner.take(BLOCK_COMMENT)) continue;
    const comment = scanner.take(UNCLOSED_COMMENT);
    if (comment) diagnostics.stop({ ...comment.span, length: 2 }, 'this comment is never closed; end it with */');
    tokens.push((DOUBLE_QUOTES + SINGLE_QUOTES).includes(scanner.next) ? readString(scanner) : readWord(scanner));
  }
}

function readWord(scanner: Scanner): Token {
  const { text, span } = scanner.take(WORD)!;
  // Text pasted from a manual has typographic dashes.
  return { kind: 'word', text: text.replace(/[\u00ad\u2010-\u2015\u2212]/g, '-'), span };
}

function readString(scanner: Scanner): Token {
  for (const pattern of STRINGS) {
    const found = scanner.take(pattern);
    if (!found) continue;
    return {
      kind: 'string',
      text: found.text.slice(1, -1).replace(new RegExp(CONTINUATION, 'g'), ''),
      span: found.span,
    };
  }
  const { text, span } = scanner.take(REST_OF_LINE)!;
  return { kind: 'unclosed-string', text: text.slice(1), span };
}

/** A token as a message shows it. */
export function shown({ kind, text, macro }: Token): string {
  const short = printable(text.length > 40 ? `${text.slice(0, 40)}…` : text);
  return `${kind === 'word' ? short : `"${short}"`}${macro === undefined ? '' : ` (from the macro ${macro})`}`;
}
