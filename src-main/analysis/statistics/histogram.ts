import type { Distribution } from '../../../src-shared/decode/statistics.ts';

/** Each doubling is cut into 64 bins, so two times in one bin differ by less than 2 %. */
const BIN_BITS = 6;
const BINS = 1 << BIN_BITS;
const LONGEST_US = 0xffff_ffff;

const inMs = (us: number): number => Math.round(us) / 1000;

/** Durations, in a space that does not grow with their number. */
export class Histogram {
  private count = 0;
  private sumUs = 0;
  private minUs = Infinity;
  private maxUs = 0;
  /** For each doubling that has been met: the count and the sum of each bin. */
  private readonly rows = new Array<Float64Array | undefined>(33 - BIN_BITS);

  add(us: number): void {
    this.count++;
    this.sumUs += us;
    if (us < this.minUs) this.minUs = us;
    if (us > this.maxUs) this.maxUs = us;
    const bounded = Math.min(us, LONGEST_US);
    const doublings = Math.max(0, 32 - BIN_BITS - Math.clz32(bounded));
    const at = 2 * ((bounded >>> Math.max(0, doublings - 1)) & (BINS - 1));
    const row = this.row(doublings);
    row[at]!++;
    row[at + 1]! += us;
  }

  merge(other: Histogram): void {
    this.count += other.count;
    this.sumUs += other.sumUs;
    this.minUs = Math.min(this.minUs, other.minUs);
    this.maxUs = Math.max(this.maxUs, other.maxUs);
    other.rows.forEach((theirs, doublings) => {
      const row = this.row(doublings);
      for (let at = 0; at < row.length; at++) row[at]! += theirs![at]!;
    });
  }

  distribution(): Distribution | undefined {
    const { count } = this;
    if (count === 0) return undefined;
    const [p50, p90, p99] = [this.percentile(50), this.percentile(90), this.percentile(99)];
    return { count, min: inMs(this.minUs), mean: inMs(this.sumUs / count), p50, p90, p99, max: inMs(this.maxUs) };
  }

  /** By nearest rank: the mean of the bin that holds it. */
  private percentile(percent: number): number {
    let left = Math.ceil((this.count * percent) / 100);
    for (const row of this.rows) {
      for (let at = 0; row && at < row.length; at += 2) {
        if ((left -= row[at]!) <= 0) return inMs(row[at + 1]! / row[at]!);
      }
    }
    return inMs(this.maxUs);
  }

  private row(doublings: number): Float64Array {
    return (this.rows[doublings] ??= new Float64Array(2 * BINS));
  }
}
