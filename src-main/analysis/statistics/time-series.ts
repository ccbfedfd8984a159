import type { Timeline } from '../../../src-shared/decode/statistics.ts';

// With more steps or shorter ones, each holds a few frames of a slow line, and a plot of them is noise.
const MOST_STEPS = 80;
const FIRST_STEP_US = 500_000;

/** What is summed in each step. The first two are the time on the line of each end. */
export const MEASURES = {
  primaryUs: 0,
  secondaryUs: 1,
  goodputBytes: 2,
  errors: 3,
  responseUs: 4,
  answers: 5,
} as const;
const WIDTH = Object.keys(MEASURES).length;

/** The steps of time that all series share. They double in length whenever they run out. */
export class Steps {
  startUs: number | undefined;
  stepUs = FIRST_STEP_US;
  count = 0;
  readonly series: TimeSeries[] = [];

  /** A time before the start falls in the first step. */
  indexOf(timeUs: number): number {
    const sinceUs = Number.isFinite(timeUs) ? Math.max(0, timeUs - (this.startUs ??= timeUs)) : 0;
    while (sinceUs >= MOST_STEPS * this.stepUs) {
      this.stepUs *= 2;
      this.count = Math.ceil(this.count / 2);
      for (const series of this.series) series.halve();
    }
    const index = Math.floor(sinceUs / this.stepUs);
    if (index >= this.count) this.count = index + 1;
    return index;
  }

  timeline(): Timeline {
    return { start: (this.startUs ?? 0) / 1e6, stepS: this.stepUs / 1e6, steps: this.count };
  }
}

export class TimeSeries {
  private readonly sums = new Float64Array(MOST_STEPS * WIDTH);

  add(step: number, measure: number, amount: number): void {
    this.sums[step * WIDTH + measure]! += amount;
  }

  get(step: number, measure: number): number {
    return this.sums[step * WIDTH + measure]!;
  }

  merge(other: TimeSeries): void {
    for (let i = 0; i < this.sums.length; i++) this.sums[i]! += other.sums[i]!;
  }

  halve(): void {
    const { sums } = this;
    for (let i = 0; i < sums.length / 2; i++) {
      const from = i + Math.floor(i / WIDTH) * WIDTH;
      sums[i] = sums[from]! + sums[from + WIDTH]!;
    }
    sums.fill(0, sums.length / 2);
  }
}
