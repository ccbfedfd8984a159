// Looks for the next frame of some kind. Each call does a stretch and says where to go on, so to cancel is to stop asking.
import type { Search, SearchStep } from '../../../src-shared/api/trace.ts';
import { parseHex } from '../../../src-shared/base/hex.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import { controlOf } from '../../../src-shared/decode/dissect.ts';
import { ebcdicByte } from '../../../src-shared/decode/ebcdic.ts';
import { compileFilter } from '../../../src-shared/decode/filter/compile.ts';
import { summarize } from '../../../src-shared/decode/summary.ts';
import type { Capture } from '../../capture/contract.ts';
import { Slicer } from '../../system/slices.ts';
import { type Selection, selector } from './selection.ts';

const CALL_MS = 100;

type ByteRange = [start: number, end: number];
/** A match gives its bytes, where it has any. */
type Matcher = (frame: AnalyzedFrame) => ByteRange | boolean;
/** For each place, the bytes that may stand there. */
type Pattern = number[][];

function locate(bytes: Uint8Array, pattern: Pattern, from: number): ByteRange | false {
  for (let start = from; start + pattern.length <= bytes.length; start++) {
    let matched = 0;
    while (matched < pattern.length && pattern[matched]!.includes(bytes[start + matched]!)) matched++;
    if (matched === pattern.length) return [start, start + matched];
  }
  return false;
}

function textMatcher(text: string): Matcher {
  const spell = (byteOf: (character: string) => number | undefined): Pattern =>
    Array.from(text, (typed) =>
      [typed, typed.toLowerCase(), typed.toUpperCase()].flatMap(
        (form) => (form.length === 1 ? byteOf(form) : []) ?? [],
      ),
    );
  const spellings = [
    spell((character) => ebcdicByte(character, '037')),
    spell((character) => ebcdicByte(character, '500')),
    spell((character) => character.charCodeAt(0)),
  ];
  const patterns = [...new Map(spellings.map((pattern) => [pattern.join(';'), pattern])).values()];
  return (frame) => {
    // An address of C1 is not the letter A.
    const from = 1 + (controlOf(frame)?.size ?? 0);
    for (const pattern of patterns) {
      const range = locate(frame.record.bytes, pattern, from);
      if (range) return range;
    }
    return false;
  };
}

function matcherFor(search: Search): Matcher {
  if (search.by === 'finding') return ({ findings }) => findings.length > 0;
  const { by, text } = search;
  if (by === 'text') return textMatcher(text);
  if (by === 'filter') return compileFilter(text);
  if (by === 'summary') {
    const words = text.toLowerCase();
    return (frame) => `${summarize(frame)}\n${frame.record.comment ?? ''}`.toLowerCase().includes(words);
  }
  const pattern = Array.from(parseHex(text), (byte) => [byte]);
  if (pattern.length === 0) throw new UserError('type some bytes, such as C1 93');
  return ({ record }) => locate(record.bytes, pattern, 0);
}

/** Among the selection's frames, from `from` to `to`, which may be the lower. */
export async function searchFrames(
  capture: Capture,
  selection: Selection,
  search: Search,
  { from, to }: { from: number; to: number },
  closed: AbortSignal,
): Promise<SearchStep> {
  const matches = matcherFor(search);
  const selects = selector(capture, selection);
  const mayBeIdle = search.by !== 'finding' && search.by !== 'text';
  const step = to < from ? -1 : 1;
  const slicer = new Slicer(closed);
  const last = step > 0 ? Math.min(to, capture.lastFrame) : to;
  const answerByMs = performance.now() + CALL_MS;
  for (let n = step > 0 ? from : Math.min(from, capture.lastFrame); (last - n) * step >= 0; n += step) {
    // A recording can drop its start during any pause.
    if (n < capture.firstFrame) {
      if (step < 0) break;
      n = capture.firstFrame - 1;
      continue;
    }
    const match = (mayBeIdle || !capture.isIdle(n)) && selects(n) && matches(capture.frame(n));
    if (match) return { found: n, bytes: match === true ? undefined : match };
    if (n % 16 === 0 && n !== last && slicer.isDue) {
      if (performance.now() >= answerByMs) return { next: n + step };
      await slicer.pause();
    }
  }
  return {};
}
