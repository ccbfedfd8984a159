import type { Modulo } from '../../../src-shared/frame/record.ts';
import type { Step } from './step.ts';

/** The fingerprint of data that the capture has not seen whole. */
export const UNREAD = -1;
/** Enough of each end of the data to tell messages apart, at a cost that does not grow with their size. */
const SAMPLED_BYTES = 16;

export function fingerprint({ record: { bytes }, control, infoBytes }: Step): number {
  return control ? fingerprintOf(bytes, 1 + control.size, bytes.length, infoBytes) : UNREAD;
}

/** Of an information field that had `infoBytes` on the line. */
export function fingerprintOf(bytes: Uint8Array, start: number, end: number, infoBytes: number): number {
  const sampled = Math.min(SAMPLED_BYTES, end - start);
  let print = infoBytes;
  for (let i = 0; i < sampled; i++) {
    print = Math.imul(print, 0x01000193) ^ bytes[start + i]! ^ (bytes[end - 1 - i]! << 8);
  }
  return print & 0x3fff_ffff;
}

/** What was last sent under one N(S). */
export class Slot {
  /** Its first and latest sendings; 0 if the capture has seen none. */
  first = 0;
  last = 0;
  print = UNREAD;
  sendings = 0;
  /** Sendings that followed an answer which could have acknowledged it. */
  refusals = 0;
  /** What befell the latest sending. */
  fate: 'damaged' | 'dropped' | undefined;
  acknowledgedBy = 0;

  begin(n: number): void {
    this.first = this.last = n;
    this.print = UNREAD;
    this.sendings = n === 0 ? 0 : 1;
    this.refusals = this.acknowledgedBy = 0;
    this.fate = undefined;
  }
}

/** The I-frames that one end has sent. The counts run on past the modulus, so that they can be compared. */
export class Window {
  modulo: Modulo = 8;
  /** The oldest unacknowledged frame, and what it was before the latest acknowledgment. */
  oldest = 0;
  oldestBefore = 0;
  /** The first that was never sent. */
  next = 0;
  /** The one after the latest sending, which lags `next` during a retransmission. */
  cursor = 0;
  readonly slots: Slot[] = [];

  get outstanding(): number {
    return this.next - this.oldest;
  }

  startAt(ns: number, modulo: Modulo): void {
    this.modulo = modulo;
    this.oldest = this.oldestBefore = this.next = this.cursor = 2 * modulo + ns;
    for (const slot of this.slots) slot.begin(0);
    while (this.slots.length < modulo) this.slots.push(new Slot());
  }

  /** The sequence number of a count. */
  numberOf(count: number): number {
    return count & (this.modulo - 1);
  }

  slot(count: number): Slot {
    return this.slots[this.numberOf(count)]!;
  }

  /** The first sending that is unacknowledged and comes after a frame. */
  firstAwaitedAfter(horizon: number): number {
    let earliest = Infinity;
    for (let count = this.oldest; count < this.next; count++) {
      const { first, last } = this.slot(count);
      if (last > horizon) earliest = Math.min(earliest, first > horizon ? first : last);
    }
    return earliest;
  }
}
