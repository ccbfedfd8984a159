// A line repeats a few thousand headers, so what a filter makes of each is worth remembering. Most of the frames that it
// refuses then need never become objects.
import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import { type FrameFilter, compileFilter } from '../../../src-shared/decode/filter/compile.ts';
import {
  FILTER_ONLY_FIELDS,
  FRAME_FIELDS,
  type FrameField,
  LINK_FIELDS,
} from '../../../src-shared/decode/frame-fields.ts';
import { type BatchKind, isSameKind } from '../../../src-shared/frame/batch.ts';
import { type AnalyzedBatch, HAS_INFO, LIKENESSES, UNLIKE_ANY } from '../../analysis/analyzed-batch.ts';

const { n, time, length, info, summary } = FRAME_FIELDS;
const OF_PLACE = new Set<FrameField>([n, time, ...Object.values(LINK_FIELDS)]);
const OF_INFO = new Set<FrameField>([length, info, summary]);
const OF_HEADER = new Set<FrameField>([
  ...Object.values(FRAME_FIELDS).filter((field) => !OF_PLACE.has(field) && !OF_INFO.has(field)),
  FILTER_ONLY_FIELDS.idle,
]);

const VERDICT = { unknown: 0, refused: 1, mayPass: 2 } as const;

function firstNotRefused(likenesses: Int32Array, verdicts: Uint8Array, from: number, to: number): number {
  let at = from;
  while (at < to && likenesses[at] !== UNLIKE_ANY && verdicts[likenesses[at]!] === VERDICT.refused) at++;
  return at;
}

export class Sieve {
  private readonly testOfBare: FrameFilter;
  private readonly testOfHeader: FrameFilter;
  private readonly verdicts = new Uint8Array(LIKENESSES);
  private kind: BatchKind | undefined;

  constructor(filter: string) {
    this.testOfBare = compileFilter(filter, (field) => !OF_PLACE.has(field));
    this.testOfHeader = compileFilter(filter, (field) => OF_HEADER.has(field));
  }

  /** The first frame from `from` on that may pass, or the batch's count. */
  next(batch: AnalyzedBatch, from: number): number {
    const { verdicts } = this;
    const { likenesses, count, frames } = batch;
    if (frames.kind !== this.kind) this.turnTo(frames.kind);
    for (let at = from; ;) {
      at = firstNotRefused(likenesses, verdicts, at, count);
      if (at === count || likenesses[at] === UNLIKE_ANY || verdicts[likenesses[at]!] === VERDICT.mayPass) return at;
      verdicts[likenesses[at]!] = this.judge(batch.frame(at), likenesses[at]!);
    }
  }

  private judge(frame: AnalyzedFrame, likeness: number): number {
    return (likeness & HAS_INFO ? this.testOfHeader : this.testOfBare)(frame) ? VERDICT.mayPass : VERDICT.refused;
  }

  private turnTo(kind: BatchKind): void {
    if (this.kind && !isSameKind(kind, this.kind)) this.verdicts.fill(VERDICT.unknown);
    this.kind = kind;
  }
}
