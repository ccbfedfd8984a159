// A loop, a bit at a time: from the primary through each secondary, which repeats it one bit late, and back.
import type { CancelTimer } from '../../../src-shared/base/clock.ts';
import type { Direction } from '../../../src-shared/frame/record.ts';
import type { LineTime } from './line-time.ts';

/** Bits move this often. Each still has its exact time. */
const SLICE_MS = 5;
/** So many ones in a row are an idle line. Seven could be an abort that noise has made. */
export const IDLE_BITS = 15;
/** A command that was cut off ends as an abort, this much after its last bit. */
const ABORT_BITS = 8;

interface RingMember {
  /** A slice of bits has passed. */
  paused(): void;
}

export interface RingDriver extends RingMember {
  readonly sending: boolean;
  /** The level of its next bit. A secondary is given the level that reaches it. */
  drive(level: number): number;
}

export interface RingListener extends RingMember {
  hear(level: number): void;
}

export class Ring {
  /** In the order of the loop. One that leaves is bypassed. */
  readonly secondaries = new Set<RingDriver>();
  /** At the end of the loop: the primary's receiver, and monitors. */
  readonly listeners = new Set<RingListener>();
  private primary: RingDriver | undefined;
  private originMs = 0;
  private bitMs = 0;
  private position = 0;
  private lastCommandBit = 0;
  private restBit = 0;
  private cancelSlice: CancelTimer | undefined;

  constructor(private readonly time: LineTime) {}

  /** When the bit that is passing ends. */
  get nowMs(): number {
    return this.originMs + this.position * this.bitMs;
  }

  /** What is reaching the end of the loop. The primary's own frames come round first. */
  get direction(): Direction {
    return this.position <= this.lastCommandBit ? 'command' : 'response';
  }

  /** The primary has bits to send, and its rate clocks the loop. */
  start(primary: RingDriver, rateBps: number): void {
    this.primary = primary;
    if (this.cancelSlice) return;
    this.originMs = this.time.nowMs();
    this.bitMs = 1000 / rateBps;
    this.position = this.restBit = 0;
    this.scheduleSlice();
  }

  /** Without its primary the loop has no clock. */
  stop(primary: RingDriver): void {
    if (primary !== this.primary) return;
    this.cancelSlice?.();
    this.primary = this.cancelSlice = undefined;
  }

  private scheduleSlice(): void {
    const endBit = this.position + Math.ceil(SLICE_MS / this.bitMs);
    this.cancelSlice = this.time.at(this.originMs + endBit * this.bitMs, () => this.carry(endBit));
  }

  private get moving(): boolean {
    return this.primary !== undefined && (this.primary.sending || this.position < this.restBit);
  }

  private carry(endBit: number): void {
    while (this.moving && this.position < endBit) this.carryBit(this.primary!);
    for (const member of [...this.secondaries, ...this.listeners]) member.paused();
    this.cancelSlice = undefined;
    if (this.moving) this.scheduleSlice();
  }

  private carryBit(primary: RingDriver): void {
    const delayBits = this.secondaries.size;
    let driven = primary.sending;
    this.position++;
    if (driven) this.lastCommandBit = this.position + delayBits + ABORT_BITS;
    let level = primary.drive(1);
    for (const secondary of this.secondaries) {
      driven ||= secondary.sending;
      level = secondary.drive(level);
    }
    if (driven) this.restBit = this.position + delayBits + IDLE_BITS + 1;
    for (const listener of this.listeners) listener.hear(level);
  }
}
