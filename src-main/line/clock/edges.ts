// The level changes of one probe. Times are in seconds.

/** A burst of short pulses ends at this many times the shortest real pulse, so that endless noise still makes progress. */
const LONGEST_BURST = 4;

export class EdgeLog {
  /** The level before the first edge of all. */
  firstLevel = 1;
  /** Edges are numbered from the first of all. Those before `start` have been forgotten. */
  start = 0;
  end = 0;
  private times = new Float64Array(64);

  get count(): number {
    return this.end - this.start;
  }

  timeOf(edge: number): number {
    return edge < this.end ? this.times[edge - this.start]! : Infinity;
  }

  levelBefore(edge: number): number {
    return this.firstLevel ^ (edge % 2);
  }

  add(time: number): void {
    if (this.count === this.times.length) {
      const times = new Float64Array(2 * this.count);
      times.set(this.times);
      this.times = times;
    }
    this.times[this.end++ - this.start] = time;
  }

  forgetThrough(time: number): void {
    let start = this.start;
    while (start < this.end && this.timeOf(start) <= time) start++;
    this.times.copyWithin(0, start - this.start, this.count);
    this.start = start;
  }
}

/** Walks a log, and leaves out the pulses that are too short to be real. */
export class CleanEdges {
  level: number;
  /** The time of the next real edge, once it has been looked for. */
  private found = NaN;

  constructor(
    private readonly log: EdgeLog,
    private readonly shortestPulse: number,
    private edge = log.start,
  ) {
    this.level = log.levelBefore(edge);
  }

  /** Passes the next edge and returns its time, if that is no later than `until`. Otherwise returns NaN. */
  next(until: number): number {
    const { log, shortestPulse } = this;
    while (Number.isNaN(this.found) && this.edge < log.end && log.timeOf(this.edge) <= until) {
      // An even number of close edges is a glitch. An odd number is one edge, put where it keeps the area the same.
      const first = log.timeOf(this.edge++);
      let [time, last, sign] = [first, first, 1];
      for (let following; (following = log.timeOf(this.edge)) - last < shortestPulse; last = following, this.edge++) {
        if (following - first > LONGEST_BURST * shortestPulse) break;
        time += (sign = -sign) * following;
      }
      if (sign === 1) this.found = time;
    }
    const time = this.found;
    if (!(time <= until)) return NaN;
    this.found = NaN;
    this.level ^= 1;
    return time;
  }
}

const SAMPLE_BLOCKS = 8;
const BLOCK_EDGES = 512;

/** The lengths of some thousands of pulses from all over a log, by level. */
export function samplePulses(log: EdgeLog, shortestPulse = 0): [low: number[], high: number[]] {
  const pulses: [number[], number[]] = [[], []];
  const stride = Math.max(BLOCK_EDGES, Math.ceil(log.count / SAMPLE_BLOCKS));
  for (let first = log.start; first < log.end; first += stride) {
    const edges = new CleanEdges(log, shortestPulse, first);
    const until = log.timeOf(Math.min(log.end - 1, first + BLOCK_EDGES));
    for (let from = edges.next(until), to; (to = edges.next(until)) >= from; from = to) {
      pulses[edges.level ^ 1]!.push(to - from);
    }
  }
  return pulses;
}

export function quantile(values: readonly number[], share: number): number {
  return Float64Array.from(values).sort()[Math.floor(values.length * share)] ?? NaN;
}
