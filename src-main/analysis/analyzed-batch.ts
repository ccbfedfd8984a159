import type { TextBytes } from '../../src-shared/base/text-bytes.ts';
import type { AnalyzedFrame } from '../../src-shared/decode/analyzed-frame.ts';
import { DATA, previewData } from '../../src-shared/decode/protocols/data.ts';
import { isFmData, summarizeFmData } from '../../src-shared/decode/protocols/sna.ts';
import { writeSummary } from '../../src-shared/decode/summary.ts';
import { type FrameBatch, NOT_PLAIN } from '../../src-shared/frame/batch.ts';
import { MIN_FRAME_BYTES } from '../../src-shared/frame/record.ts';
import { type Annotations, IDLE, RESPONSE, UNUSUAL } from './annotations.ts';
import { isInformation } from './routine.ts';

/** A likeness is a header followed by three bits: these two, and whether the frame is idle. */
export const IS_RESPONSE = RESPONSE;
export const HAS_INFO = 4;
export const LIKENESSES = 0x10000 * 8;
export const UNLIKE_ANY = -1;

/** What an information field holds: data of no known protocol, SNA's usual unit, or anything else. */
export const PLAIN_DATA = 0;
export const FM_DATA = 1;
const OTHER_CONTENT = 2;
export type Content = typeof PLAIN_DATA | typeof FM_DATA | typeof OTHER_CONTENT;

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

  /** Of a frame that has a likeness and an information field. */
  contentOf(at: number): Content {
    const { block, headers, starts, ends } = this.frames;
    if (!isInformation(headers[at]!)) return OTHER_CONTENT;
    if (this.annotations.profileOf(this.firstN + at) === 'plain') return PLAIN_DATA;
    return isFmData(block, starts[at]! + MIN_FRAME_BYTES, ends[at]!) ? FM_DATA : OTHER_CONTENT;
  }

  /** Of the same. */
  writeSummary(at: number, words: TextBytes): void {
    const { block, starts, ends } = this.frames;
    const { codePage = '037' } = this.annotations;
    const infoAt = starts[at]! + MIN_FRAME_BYTES;
    const isCommand = (this.likenesses[at]! & IS_RESPONSE) === 0;
    const content = this.contentOf(at);
    if (content === PLAIN_DATA) {
      words.phrase(DATA);
      previewData(words, block, infoAt, ends[at]!, codePage);
    } else if (content !== FM_DATA || !summarizeFmData(words, block, infoAt, ends[at]!, isCommand, codePage)) {
      writeSummary(this.frame(at), words);
    }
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
