// One fault in force: which frames it hits, and what it does to them.
import { SeededRandom } from '../../../src-shared/base/random.ts';
import { counted, formatDuration } from '../../../src-shared/base/text.ts';
import { DROPPED, type Fault } from '../../../src-shared/frame/faults.ts';
import { FCS_SIZE, appendFcs } from '../../../src-shared/frame/fcs.ts';
import type { LineFrame } from '../../../src-shared/frame/record.ts';
import { asReceived, fcsToSend } from '../../line/outgoing-frame.ts';
import type { OutgoingFrame } from '../adapter.ts';

export type FramePredicate = (frame: LineFrame) => boolean;

/** A frame on its way out, and what the faults have made of it. */
export interface PlannedFrame {
  frame: OutgoingFrame;
  marks: string[];
  dropped?: boolean;
  duplicated?: boolean;
  /** Counted from when its transmission was handed over. */
  delayMs?: number;
  /** The cable comes out in place of this frame. */
  pulledBy?: FaultRule;
}

export class FaultRule {
  hits = 0;
  /** Nothing picks its frames, so it hits the first. */
  readonly isUntriggered: boolean;
  private matched = 0;
  private readonly random: SeededRandom;

  constructor(
    readonly id: number,
    readonly fault: Fault,
    private readonly matches?: FramePredicate,
  ) {
    this.random = new SeededRandom(fault.seed ?? 1);
    this.isUntriggered = (matches ?? fault.every ?? fault.rate ?? fault.bitErrorRate) === undefined;
  }

  get isSpent(): boolean {
    return this.hits >= (this.fault.count ?? (this.isUntriggered ? 1 : Infinity));
  }

  /** Counts the frame towards `every`. */
  picks(frame: LineFrame): boolean {
    const { every = 1, rate } = this.fault;
    if (this.isSpent || this.matches?.(frame) === false || ++this.matched % every !== 0) return false;
    return rate === undefined || this.random.chance(rate);
  }

  applyTo(planned: PlannedFrame): void {
    if (!this.picks(asReceived(planned.frame))) return;
    const mark = this.damage(planned);
    if (mark === undefined) return;
    this.hits++;
    planned.marks.push(mark);
  }

  /** Returns the words for the trace, or undefined if the frame came through unharmed. */
  private damage(planned: PlannedFrame): string | undefined {
    const { frame } = planned;
    const { kind, durationMs = 0 } = this.fault;
    switch (kind) {
      case 'drop':
        Object.assign(planned, { dropped: true, marks: [] });
        return `${DROPPED}, never sent`;
      case 'pull':
        Object.assign(planned, { dropped: true, marks: [], pulledBy: this });
        return `${DROPPED} by a cable pull, never sent`;
      case 'bad-fcs':
        planned.frame = { ...frame, fcs: fcsToSend({ bytes: frame.bytes }) ^ 0xffff };
        return 'bad FCS';
      case 'abort':
        planned.frame = { ...frame, abort: true };
        return 'abort';
      case 'duplicate':
        planned.duplicated = true;
        return 'sent twice';
      case 'delay':
        planned.delayMs = Math.max(planned.delayMs ?? 0, durationMs);
        return `delayed ${formatDuration(durationMs)}`;
      case 'bit-errors':
        return this.flipBits(planned);
    }
  }

  /** The FCS is computed first and is as exposed as the rest, as on a noisy line. */
  private flipBits(planned: PlannedFrame): string | undefined {
    const whole = appendFcs(planned.frame.bytes, fcsToSend(planned.frame));
    const places = this.pickBits(whole.length * 8);
    if (places.size === 0) return undefined;
    for (const bit of places) whole[bit >> 3]! ^= 1 << (bit & 7);
    const end = whole.length - FCS_SIZE;
    planned.frame = { ...planned.frame, bytes: whole.subarray(0, end), fcs: whole[end]! | (whole[end + 1]! << 8) };
    return counted(places.size, 'bit error');
  }

  private pickBits(bitCount: number): Set<number> {
    const { bits = 1, bitErrorRate } = this.fault;
    const places = new Set<number>();
    if (bitErrorRate === undefined) {
      while (places.size < Math.min(bits, bitCount)) places.add(this.random.integer(0, bitCount - 1));
    } else {
      for (let bit = 0; bit < bitCount; bit++) if (this.random.chance(bitErrorRate)) places.add(bit);
    }
    return places;
  }
}
