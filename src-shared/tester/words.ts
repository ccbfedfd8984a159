// What typed frames and reply rules are made of: plain words, and data in quotes.
import { concatBytes } from '../base/bytes.ts';
import { parseHex } from '../base/hex.ts';
import { printable } from '../base/text.ts';
import { UserError } from '../base/user-error.ts';
import { encodeEbcdic } from '../decode/ebcdic.ts';

export interface Word {
  /** As typed; of quoted data, what stands between the quotes. */
  text: string;
  /** Set for quoted data: `"text"`, `E'text'` or `X'C1 C2'`. */
  form?: 'text' | 'ebcdic' | 'hex';
}

const FORMS = { '': 'text', E: 'ebcdic', X: 'hex' } as const;
/** Word processors curl quotes, so those count too. */
const QUOTED = /([ex]?)(?:["“]((?:\\.|[^"”\\])*)["”]|['‘’]((?:\\.|[^'’\\])*)['’])/iy;
const OPENING_QUOTE = /[ex]?["“'‘’]/iy;
const PLAIN = /,|->|#.*|(?:(?!->)[^\s,#"“'‘’])+/y;
const ESCAPES: Record<string, string> = { r: '\r', n: '\n', t: '\t', '\\': '\\', '"': '"', "'": "'" };

/** What was typed, safe and short enough for an error message. */
export function cited(text: string): string {
  return `"${printable(text.length > 40 ? `${text.slice(0, 40)}…` : text)}"`;
}

/** A comma and `->` are words of their own, and `#` starts a comment. */
export function splitWords(line: string): Word[] {
  const words: Word[] = [];
  let at = 0;
  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = at;
    const match = pattern.exec(line);
    at += match?.[0].length ?? 0;
    return match;
  }
  while (at < line.length) {
    const start = at;
    const quoted = take(QUOTED);
    if (quoted) words.push({ text: quoted[2] ?? quoted[3]!, form: FORMS[quoted[1]!.toUpperCase() as '' | 'E' | 'X'] });
    else if (take(OPENING_QUOTE)) throw new UserError(`the quote at column ${at} is never closed`);
    else if (!take(PLAIN)) at++;
    else if (line[start] !== '#') words.push({ text: line.slice(start, at) });
  }
  return words;
}

/** A word without quotes is hex. */
export function bytesOf({ text, form = 'hex' }: Word): Uint8Array {
  if (form === 'hex') {
    try {
      return parseHex(text);
    } catch {
      throw new UserError(`${cited(text)} is not hex with two digits for each byte`);
    }
  }
  const encode = (part: string): Uint8Array => (form === 'text' ? new TextEncoder().encode(part) : encodeEbcdic(part));
  const parts = text.split(/(\\x[\da-f]{2}|\\.)/i).map((part, index) => {
    if (index % 2 === 0) return encode(part);
    if (part.length === 4) return parseHex(part.slice(2));
    const character = ESCAPES[part[1]!];
    if (!character) throw new UserError(`${cited(part)} is not an escape: use \\r, \\n, \\t, \\xHH or \\\\`);
    return encode(character);
  });
  return concatBytes(parts);
}
