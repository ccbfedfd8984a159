// Bytes as a program prints a string of them: b'~\xc1\x93', "\xc1\x93", or the escapes alone.
import type { ByteRun } from './hex-run.ts';

const OPENING_QUOTE = /(?<!\w)b(['"])|(?<!\w)(['"])(?=[^'"]{0,40}\\(?:x[0-9a-f]{2}|[0-3][0-7]{2}))/i;
const BARE_ESCAPES = /(?:\\{1,2}x[0-9a-f]{2}[\s,]*)+/i;
const CHARACTER = /\\x([0-9a-f]{2})|\\([0-7]{1,3})|\\(.)|(.)/gis;
const NAMED: Partial<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };

/** Undefined if there is none, or if it only quotes hex digits; `unreadable` if it is unfinished or is not bytes. */
export function findByteLiteral(line: string): ByteRun | 'unreadable' | undefined {
  const opening = OPENING_QUOTE.exec(line);
  if (!opening) {
    const bare = BARE_ESCAPES.exec(line);
    if (!bare) return undefined;
    const end = bare.index + bare[0].trimEnd().length;
    if (line.includes('\\x', end)) return 'unreadable';
    return runOf(Uint8Array.from(Buffer.from(bare[0].replace(/[\\x\s,]/gi, ''), 'hex')), line, bare.index, end);
  }

  const quote = opening[1] ?? opening[2]!;
  const start = opening.index + opening[0].length;
  let end = start;
  while (end < line.length && line[end] !== quote) end += line[end] === '\\' ? 2 : 1;
  const text = line.slice(start, end);
  if (end >= line.length) return 'unreadable';
  if (text.length >= 4 && !/[^0-9a-f :]/i.test(text)) return undefined;
  const values = Array.from(text.matchAll(CHARACTER), ([, hex, octal, escaped, plain]) =>
    hex ? parseInt(hex, 16) : octal ? parseInt(octal, 8) : (NAMED[escaped ?? ''] ?? (escaped ?? plain!).charCodeAt(0)),
  );
  if (values.length === 0 || values.some((value) => value > 0xff)) return 'unreadable';
  const run = runOf(Uint8Array.from(values), line, opening.index, end + 1);
  return /\\[x0-7]|^~.*~$/.test(text) ? run : { ...run, doubt: 'letters' };
}

function runOf(bytes: Uint8Array, line: string, start: number, end: number): ByteRun {
  const before = line.slice(Math.max(0, start - 300), start);
  return { bytes, before, after: line.slice(end, end + 300), isJoined: false };
}
