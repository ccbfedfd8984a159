// The driver's counters as events. N_HDLC counts nothing, so what it drops is what the driver passed on and we never read.
import { LOSS_CAUSES, type Loss } from '../device.ts';
import type { COUNTER_NAMES } from './abi.ts';

export type Counters = Record<(typeof COUNTER_NAMES)[number], number>;

const KERNEL_QUEUE_FRAMES = 60;
/** The driver counts a frame just before it can be read, so a shortfall must last to be believed. */
const SHORTFALL_WINDOW = { ms: 100, samples: 10 };

const KERNEL_DROPPED = `the kernel dropped them: its queue of ${KERNEL_QUEUE_FRAMES} was full, or they were longer than n_hdlc's maxframe`;
const KERNEL_QUEUE_FULL = `the kernel's queue of ${KERNEL_QUEUE_FRAMES} filled up, and this driver does not count how many found no room`;

/** The counters wrap at 32 bits. */
const difference = (a: number, b: number): number => (a - b) | 0;

export class LossCounter {
  /** The value of `rxok` that frames read and frames reported lost explain. */
  private explained: number;
  private readInOneGo = 0;
  private window = { startMs: 0, samples: 0, leastShortfall: Infinity };

  constructor(private last: Counters) {
    this.explained = last.rxok;
  }

  frameRead(): void {
    this.explained = (this.explained + 1) >>> 0;
    this.readInOneGo++;
  }

  /** Give it the counters each time that the queue has been read dry. */
  update(counters: Counters, nowMs: number): Loss[] {
    const grown = (name: keyof Counters): number => difference(counters[name], this.last[name]);
    // The USB driver never counts in `rxok`.
    const overflowed = counters.rxok === 0 && this.readInOneGo >= KERNEL_QUEUE_FRAMES;
    const losses: Loss[] = [
      { event: 'frames-discarded', count: grown('rxshort') + grown('rxabort'), cause: 'short-or-aborted' },
      { event: 'frames-lost', count: grown('rxlong'), cause: LOSS_CAUSES.tooLong },
      { event: 'frames-lost', count: grown('rxover'), cause: LOSS_CAUSES.overrun },
      { event: 'frames-lost', count: this.lastingShortfall(counters.rxok, nowMs), cause: KERNEL_DROPPED },
      { event: 'frames-lost', count: Number(overflowed), cause: KERNEL_QUEUE_FULL },
    ];
    this.last = counters;
    this.readInOneGo = 0;
    return losses.filter(({ count }) => count > 0);
  }

  private lastingShortfall(rxok: number, nowMs: number): number {
    const { window } = this;
    window.leastShortfall = Math.min(window.leastShortfall, difference(rxok, this.explained));
    if (++window.samples < SHORTFALL_WINDOW.samples || nowMs - window.startMs < SHORTFALL_WINDOW.ms) return 0;
    this.window = { startMs: nowMs, samples: 0, leastShortfall: Infinity };
    this.explained = (this.explained + window.leastShortfall) >>> 0;
    return window.leastShortfall;
  }
}
