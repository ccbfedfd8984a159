// Follows the sender's clock by the data's own edges.
//
// A Kalman filter keeps the place of the last bit boundary and the length of a bit. Unlike a loop with fixed gains, it
// knows how sure it is, so it locks within a flag and can still count the thousands of zeros that NRZ sends without an
// edge. Its times are in nominal bits.
import { CleanEdges, type EdgeLog } from './edges.ts';
import type { BitClock, LevelReceiver } from './level-receiver.ts';

/** In bits. Jitter leaves real pulses longer than this. */
export const GLITCH_BITS = 0.36;

/** How much the length of a bit may be off, as variances: at the start, after each bit, and after each silence. */
export interface Agility {
  atStart: number;
  perBit: number;
  perSilence: number;
}

/** For an ordinary sender, for a crystal, and for one that wanders or several that take turns. */
export const AGILITIES: readonly Agility[] = [
  { atStart: 1e-5, perBit: 1e-10, perSilence: 0 },
  { atStart: 1e-8, perBit: 1e-13, perSilence: 0 },
  { atStart: 1e-4, perBit: 2e-7, perSilence: 2e-4 },
];

const EDGE_VARIANCE = 0.02;
const PHASE_VARIANCE_PER_BIT = 1e-5;
const MOST_RATE_ERROR = 0.08;
/** No frame holds this many ones. After them, the sender may start at any moment. */
const SILENT_BITS = 8;

export class RecoveredClock implements BitClock {
  private readonly edges: CleanEdges;
  private boundary = 0;
  private period = 1;
  private boundaryVariance = Infinity;
  private covariance = 0;
  private periodVariance: number;
  /** Of the run that started at `boundary`. */
  private bitsGiven = 0;

  constructor(
    log: EdgeLog,
    private readonly start: number,
    private readonly bitSeconds: number,
    private readonly agility: Agility,
    private readonly receiver: LevelReceiver,
  ) {
    this.edges = new CleanEdges(log, GLITCH_BITS * bitSeconds);
    this.periodVariance = agility.atStart;
  }

  readUntil(until: number): void {
    const { edges } = this;
    for (let time; !Number.isNaN((time = edges.next(until)));) this.endRun(edges.level ^ 1, this.inBits(time));
    // A frame's last bit may be the start of a long silence.
    const elapsed = Math.floor((this.inBits(until) - this.boundary) / this.period) - 1;
    const most = this.receiver.isIdleAt(edges.level) ? elapsed : Math.min(1, elapsed);
    this.give(edges.level, most);
  }

  finish(time: number): void {
    this.readUntil(time);
    const bitCount = Math.max(1, Math.round((this.inBits(time) - this.boundary) / this.period));
    this.give(this.edges.level, this.receiver.isIdleAt(this.edges.level) ? bitCount : 1);
  }

  private inBits(time: number): number {
    return (time - this.start) / this.bitSeconds;
  }

  private give(level: number, bitCount: number): void {
    const { bitsGiven, period, bitSeconds } = this;
    if (!(bitCount > bitsGiven)) return;
    this.bitsGiven = bitCount;
    const start = this.start + (this.boundary + bitsGiven * period) * bitSeconds;
    this.receiver.take(level, bitCount - bitsGiven, start, period * bitSeconds);
  }

  private endRun(level: number, edge: number): void {
    const bitCount = Math.round((edge - this.boundary) / this.period);
    this.give(level, bitCount);
    this.bitsGiven = 0;
    const isSilence = bitCount >= SILENT_BITS && this.receiver.isIdleAt(level);
    if (isSilence || this.boundaryVariance === Infinity) {
      this.boundary = edge;
      this.boundaryVariance = EDGE_VARIANCE;
      this.covariance = 0;
      this.periodVariance = Math.min(MOST_RATE_ERROR ** 2, this.periodVariance + this.agility.perSilence);
    } else if (bitCount > 0) {
      this.correct(bitCount, edge);
    }
  }

  private correct(bitCount: number, edge: number): void {
    const covariance = this.covariance + bitCount * this.periodVariance;
    const variance = this.boundaryVariance + bitCount * (this.covariance + covariance + PHASE_VARIANCE_PER_BIT);
    const expected = this.boundary + bitCount * this.period;
    const boundaryGain = variance / (variance + EDGE_VARIANCE);
    const periodGain = covariance / (variance + EDGE_VARIANCE);
    const period = this.period + periodGain * (edge - expected);
    this.boundary = expected + boundaryGain * (edge - expected);
    this.period = Math.min(1 + MOST_RATE_ERROR, Math.max(1 - MOST_RATE_ERROR, period));
    this.boundaryVariance = (1 - boundaryGain) * variance;
    this.covariance = (1 - boundaryGain) * covariance;
    this.periodVariance += bitCount * this.agility.perBit - periodGain * covariance;
  }
}
