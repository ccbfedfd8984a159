// Reads the data at the edges of a clock that was recorded beside it.
import { CleanEdges, type EdgeLog, quantile, samplePulses } from './edges.ts';
import type { BitClock, LevelReceiver } from './level-receiver.ts';

/** Of the clock's shorter pulse, for the clock; of a bit, for the data. */
const GLITCH_SHARE = 0.3;
const PHASE_SAMPLE_EDGES = 500;

export interface ClockShape {
  bitSeconds: number;
  shortestPulse: number;
  /** Nearly all of its pulses have the same length, so it cannot be data. */
  isRegular: boolean;
}

export function shapeOf(clock: EdgeLog): ClockShape {
  const raw = samplePulses(clock);
  const shortestPulse = GLITCH_SHARE * Math.min(...raw.map((pulses) => quantile(pulses, 0.6))) || 0;
  const clean = samplePulses(clock, shortestPulse);
  const usual = clean.map((pulses) => quantile(pulses, 0.5));
  // A gated clock has gaps, and a sampled one has pulses of two lengths: so the mean of those near the middle.
  const near = clean.map((pulses, level) => pulses.filter((pulse) => pulse < 2.1 * usual[level]!));
  const [low, high] = near.map((pulses) => pulses.reduce((total, pulse) => total + pulse, 0) / pulses.length);
  const isEven = Math.max(low!, high!) < 2 * Math.min(low!, high!);
  const isRegular = isEven && near.flat().length > 0.99 * clean.flat().length && clean[0].length > 100;
  return { bitSeconds: low! + high!, shortestPulse, isRegular };
}

/**
 * From -1 if the data changes with the falling edges of the clock, to 1 if with the rising ones. Near 0, the two have
 * nothing to do with each other.
 */
export function phaseOf(data: EdgeLog, clock: EdgeLog): number {
  const count = Math.min(data.count, PHASE_SAMPLE_EDGES);
  let [total, edge] = [0, clock.start];
  for (let i = 0; i < count; i++) {
    const time = data.timeOf(data.start + i);
    while (clock.timeOf(edge + 1) <= time) edge++;
    // Data follows its clock edge, by up to half a bit, more often than it leads it.
    const nearest = time - clock.timeOf(edge) <= 3 * (clock.timeOf(edge + 1) - time) ? edge : edge + 1;
    total += clock.levelBefore(nearest) === 0 ? 1 : -1;
  }
  return total / count;
}

export class ProbedClock implements BitClock {
  private readonly data: CleanEdges;
  private readonly clock: CleanEdges;

  /** `sampleLevel` is 1 to read the data on the rising edge. */
  constructor(
    data: EdgeLog,
    clock: EdgeLog,
    private readonly shape: ClockShape,
    private readonly sampleLevel: number,
    private readonly receiver: LevelReceiver,
  ) {
    this.data = new CleanEdges(data, GLITCH_SHARE * shape.bitSeconds);
    this.clock = new CleanEdges(clock, shape.shortestPulse);
  }

  readUntil(until: number): void {
    const { data, clock, receiver } = this;
    const { bitSeconds } = this.shape;
    for (let time; !Number.isNaN((time = clock.next(until)));) {
      if (clock.level !== this.sampleLevel) continue;
      this.passData(time);
      receiver.take(data.level, 1, time - bitSeconds / 2, bitSeconds);
    }
    this.passData(until);
  }

  finish(time: number): void {
    this.readUntil(time);
  }

  private passData(until: number): void {
    while (!Number.isNaN(this.data.next(until)));
  }
}
