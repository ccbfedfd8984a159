import type { AnalyzedFrame } from '../../src-shared/decode/analyzed-frame.ts';
import { type FrameBatch, NOT_PLAIN } from '../../src-shared/frame/batch.ts';
import { MIN_FRAME_BYTES } from '../../src-shared/frame/record.ts';
import { type Annotations, IDLE, RESPONSE, UNUSUAL } from './annotations.ts';

/** A likeness is a header followed by three bits: these two, and whether the frame is idle. */
export const IS_RESPONSE = RESPONSE;
export const HAS_INFO = 4;
export const LIKENESSES = 0x10000 * 8;
export const UNLIKE_ANY = -1;

/** The first `count` frames of a batch, with their analysis. Neither it nor its frames may be kept. */
export class AnalyzedBatch {
  /** Frames of one kind and likeness differ only in their number, time, links and information field. */
  likenesses = new Int32Array(0);
  frames!: FrameBatch;
  firstN = 0;
  count = 0;

  constructor(private readonly annotations: Annotations) {}

  load(frames: FrameBatch, firstN: number, count: number): this {
    this.frames = frames;
    this.firstN = firstN;
    this.count = count;
    if (this.likenesses.length < count) this.likenesses = new Int32Array(frames.headers.length);
    for (let at = 0; at < count;) at = this.liken(at, this.annotations.span(firstN + at, count - at));
    return this;
  }

  frame(at: number): AnalyzedFrame {
    return this.annotations.describe(this.firstN + at, this.frames.borrow(at));
  }

  private liken(from: number, bits: Uint8Array): number {
    const { likenesses } = this;
    const { headers, starts, ends } = this.frames;
    for (let i = 0, at = from; i < bits.length; i++, at++) {
      const hasInfo = ends[at]! - starts[at]! > MIN_FRAME_BYTES;
      const likeness = (headers[at]! << 3) | (bits[i]! & (RESPONSE | IDLE)) | (Number(hasInfo) * HAS_INFO);
      likenesses[at] = bits[i]! & UNUSUAL || headers[at] === NOT_PLAIN ? UNLIKE_ANY : likeness;
    }
    return from + bits.length;
  }
}
