// Line bits without a clock of their own, whether they came as text or packed.
import { counted, grouped } from '../../../../src-shared/base/text.ts';
import { UserError } from '../../../../src-shared/base/user-error.ts';
import { copyBytes } from '../../../../src-shared/base/bytes.ts';
import type { BatchKind } from '../../../../src-shared/frame/batch.ts';
import type { LineEncoding, LineFrame } from '../../../../src-shared/frame/record.ts';
import { BitDeframer } from '../../../line/bit-deframer.ts';
import { type Coding, FrameScore, bestOf, codingsToTry, describeCoding } from '../../../line/coding-trial.ts';
import type { Batcher } from '../batcher.ts';
import { type ImportOptions, ONLY_PORT, type ReportingSink, type Steps } from '../importer.ts';
import { ENDS_INSIDE_FRAME, lineRecord } from './line-record.ts';

const ASSUMED_RATE_BPS = 9600;
/** This many good frames end the trial early. */
const ENOUGH_GOOD_FRAMES = 4;
/** The bits are held until the coding is known, but no more of them than this. */
const MOST_HELD_BITS = 8 * 32 * 1024 * 1024;
const GOOD: BatchKind = { port: ONLY_PORT, fcs: 'good', directions: 'none' };

function pushCoded(deframer: BitDeframer, { inverted }: Coding, levels: Uint8Array, bitCount: number): void {
  deframer.push(inverted ? invert(levels) : levels, 0, bitCount);
}

function invert(levels: Uint8Array): Uint8Array {
  const inverted = new Uint8Array(levels.length);
  for (let i = 0; i < levels.length; i++) inverted[i] = ~levels[i]!;
  return inverted;
}

/** Reads the same bits in every coding at once. */
export class CodingTrial {
  private readonly trials = codingsToTry(undefined).map((coding) => {
    const score = new FrameScore();
    return { coding, score, deframer: new BitDeframer(coding.encoding, (frame) => score.add(frame)) };
  });

  get best(): { coding: Coding; score: FrameScore } {
    return this.bestAs(undefined);
  }

  bestAs(encoding: LineEncoding | undefined): { coding: Coding; score: FrameScore } {
    return bestOf(this.trials.filter(({ coding }) => coding.encoding === (encoding ?? coding.encoding)))!;
  }

  push(levels: Uint8Array, bitCount = levels.length * 8): this {
    for (const { deframer, coding } of this.trials) pushCoded(deframer, coding, levels, bitCount);
    return this;
  }
}

export class BitStream {
  readonly borrowsChunks = true;
  private readonly trial = new CodingTrial();
  private readonly held: { levels: Uint8Array; bitCount: number }[] = [];
  private heldBits = 0;
  private droppedBits = 0;
  private chosen: { coding: Coding; deframer: BitDeframer } | undefined;
  private hasFrames = false;
  private usPerBit = 0;
  /** Open until the end of a push. */
  private batcher: Batcher | undefined;

  constructor(
    private readonly sink: ReportingSink,
    private readonly options: ImportOptions,
  ) {}

  /** The levels are packed first bit lowest. */
  push(levels: Uint8Array, bitCount = levels.length * 8): Steps | void {
    if (this.chosen) return this.deframe(levels, bitCount);
    this.held.push({ levels: levels.slice(), bitCount });
    this.heldBits += bitCount;
    const { score } = this.trial.push(levels, bitCount).best;
    const isFull = this.heldBits > MOST_HELD_BITS;
    if ((score.isProof && score.good >= ENOUGH_GOOD_FRAMES) || (isFull && score.isFramed)) return this.choose();
    if (!isFull) return;
    const dropped = this.held.shift()!.bitCount;
    this.heldBits -= dropped;
    this.droppedBits += dropped;
  }

  flush(): Steps | void {
    if (!this.chosen && this.trial.best.score.isProof) return this.choose();
  }

  *end(): Steps {
    if (!this.chosen) yield* this.choose();
    const { coding, score } = this.trial.best;
    if (!this.hasFrames && score.isProof)
      throw new UserError(`holds frames only as ${describeCoding(coding)}. Leave out --encoding.`);
    if (!this.hasFrames) throw new UserError('holds no frame: nothing stands between two flags (01111110) in its bits');
    if (this.chosen!.deframer.midFrame) this.sink.guessed(ENDS_INSIDE_FRAME);
  }

  private *choose(): Steps {
    const { sink, options } = this;
    const { best } = this.trial;
    const { coding, score } = this.trial.bestAs(options.encoding);
    const advice = best.score.isProof ? `, but they do as ${describeCoding(best.coding)}` : '';
    const { rateBps = ASSUMED_RATE_BPS, fcs = true } = options;
    if (!score.isProof && fcs)
      sink.guessed(`no frame has a good FCS as ${describeCoding(coding)}${advice} (--encoding)`);
    else if (!options.encoding || coding.inverted) sink.guessed(describeCoding(coding));
    if (!options.rateBps) sink.guessed(`times assume ${grouped(rateBps)} bit/s (--rate)`);
    sink.used({ encoding: coding.encoding, rateBps, fcs });
    if (options.rateBps) sink.write({ kind: 'port', timeUs: 0, port: ONLY_PORT, rateBps });

    if (this.droppedBits > 0)
      sink.guessed(`skipped the first ${counted(this.droppedBits, 'bit')}, in which no frame checks`);

    this.usPerBit = 1e6 / rateBps;
    const borrow = sink.batches && fcs ? this.batch.bind(this) : undefined;
    this.chosen = { coding, deframer: new BitDeframer(coding.encoding, this.write.bind(this), borrow) };
    for (const { levels, bitCount } of this.held.splice(0)) yield this.deframe(levels, bitCount);
  }

  private deframe(levels: Uint8Array, bitCount: number): void {
    const { deframer, coding } = this.chosen!;
    pushCoded(deframer, coding, levels, bitCount);
    this.batcher?.flush();
    this.batcher = undefined;
  }

  private write(frame: LineFrame, endBit: number): void {
    this.hasFrames = true;
    this.sink.write(lineRecord(frame, this.timeAt(endBit), this.options.fcs));
  }

  private batch(block: Uint8Array, start: number, end: number, endBit: number): void {
    const batcher = (this.batcher ??= this.sink.batches!.open(GOOD, block, false));
    if (!batcher) return this.write({ bytes: copyBytes(block.subarray(start, end)), fcs: 'good' }, endBit);
    if (batcher.isFull) batcher.flush();
    batcher.add(start, end, this.timeAt(endBit), false);
  }

  private timeAt(bit: number): number {
    return Math.round((this.droppedBits + bit) * this.usPerBit);
  }
}
