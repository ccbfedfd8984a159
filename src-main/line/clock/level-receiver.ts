import type { LineFrame } from '../../../src-shared/frame/record.ts';
import { BitDeframer } from '../bit-deframer.ts';
import type { Coding } from '../coding-trial.ts';

/** One level for longer than this is a dead line, and not data. */
const LONGEST_RUN_BITS = 65_536;
/** Enough ones to end any frame. */
const IDLE_BITS = 16;
const RUNS = [0x00, 0xff].map((byte) => new Uint8Array(LONGEST_RUN_BITS / 8).fill(byte));

/** Finds a line's bits among its edges, and gives them to a LevelReceiver. */
export interface BitClock {
  /** Reads on to a time, in seconds. */
  readUntil(time: number): void;
  /** The recording ends at this time. */
  finish(time: number): void;
}

/** Takes bits as runs of one level, and gives frames with the time at which each ended. */
export class LevelReceiver {
  private readonly deframer: BitDeframer;
  private runStart = 0;
  private runStartBit = 0;
  private bitSeconds = 0;

  constructor(
    private readonly coding: Coding,
    onFrame: (frame: LineFrame, time: number) => void,
  ) {
    this.deframer = new BitDeframer(coding.encoding, (frame, endBit) => {
      // Some lines rest at space between one closing flag and the next opening one.
      if (frame.fcs !== 'good' && frame.bytes.every((byte) => byte === 0) && !frame.receivedFcs) return;
      onFrame(frame, this.runStart + (endBit - this.runStartBit) * this.bitSeconds);
    });
  }

  get midFrame(): boolean {
    return this.deframer.midFrame;
  }

  /** Whether a level that stays reads as ones. */
  isIdleAt(level: number): boolean {
    return this.coding.encoding === 'nrzi' || (level === 1) !== this.coding.inverted;
  }

  take(level: number, bitCount: number, start: number, bitSeconds: number): void {
    const { deframer } = this;
    this.runStart = start;
    this.runStartBit = deframer.position;
    this.bitSeconds = bitSeconds;
    const run = RUNS[this.coding.inverted ? level ^ 1 : level]!;
    if (bitCount <= IDLE_BITS) return deframer.push(run, 0, bitCount);
    if (!this.isIdleAt(level) && bitCount <= LONGEST_RUN_BITS) return deframer.push(run, 0, bitCount);
    deframer.push(run, 0, IDLE_BITS);
    if (!this.isIdleAt(level)) deframer.interrupt();
  }
}
