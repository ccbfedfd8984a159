// From the fate of each frame to error rates.
//
// Comparing bits is not enough. A secondary discards a damaged TEST unseen, and one wrong bit can undo a zero
// insertion and shift all that follows. What is always known is whether a frame crossed the line unharmed, which at a
// bit error rate p has the chance (1 − p)^bits. The rate is found from that.
import type { BertResult } from '../../../src-shared/tester/tools.ts';

export type Fate =
  { kind: 'good'; roundTripMs: number } | { kind: 'lost' } | { kind: 'damaged' | 'altered'; wrongBits: number };

type Figures = Omit<BertResult, 'pattern' | 'frameBytes' | 'seconds'>;

const Z_95_PERCENT = 1.96;
const threeDigits = (value: number): number => Number(value.toPrecision(3));

/** Wilson's interval, which holds for few failures and for none. */
function shareRange(failures: number, trials: number): [number, number] {
  const z2 = Z_95_PERCENT ** 2;
  const spread = Z_95_PERCENT * Math.sqrt((failures * (trials - failures)) / trials + z2 / 4);
  const bound = (sign: number): number => (failures + z2 / 2 + sign * spread) / (trials + z2);
  return [failures === 0 ? 0 : bound(-1), failures === trials ? 1 : bound(1)];
}

export class Tally {
  private readonly counts = { good: 0, damaged: 0, altered: 0, lost: 0, late: 0 };
  private readonly wrongBits = { damaged: 0, altered: 0 };
  private readonly trips = { count: 0, min: Infinity, max: 0, total: 0 };
  private erroredSeconds = 0;
  private lastErroredSecond = -1;

  /** A frame crosses the line twice by way of a secondary, which checks it between, and once round a loop. */
  constructor(private readonly viaSecondary: boolean) {}

  get frames(): number {
    const { good, damaged, altered, lost } = this.counts;
    return good + damaged + altered + lost;
  }

  add(fate: Fate, elapsedMs: number): void {
    this.counts[fate.kind]++;
    if (fate.kind === 'good') return this.addTrip(fate.roundTripMs);
    if (fate.kind !== 'lost') this.wrongBits[fate.kind] += fate.wrongBits;
    const second = Math.floor(elapsedMs / 1000);
    if (second > this.lastErroredSecond) this.erroredSeconds++;
    this.lastErroredSecond = second;
  }

  /** A frame that was given up for lost has come back whole. Its second stays errored. */
  addLate(roundTripMs: number): void {
    this.counts.lost--;
    this.counts.good++;
    this.counts.late++;
    this.addTrip(roundTripMs);
  }

  figures(bitsPerFrame: number): Figures {
    const { frames, trips, viaSecondary } = this;
    const { good, damaged, altered, lost } = this.counts;
    const returned = frames - lost;
    const crossings = viaSecondary ? frames + returned : frames;
    const bits = Math.round(crossings * bitsPerFrame);
    // Wrong data under a good FCS is the device's doing, and is counted bit by bit.
    const alteredRate = bits > 0 ? this.wrongBits.altered / bits : 0;
    const rateOf = (share: number): number => 0 - Math.expm1(Math.log1p(-share) / bitsPerFrame);
    const overall = (share: number): number => threeDigits(Math.min(1, rateOf(share) + alteredRate));
    // If all failed, the share says only that the rate is high: half a frame's grace gives a figure it is above.
    const shareOf = (failures: number, trials: number): number =>
      trials > 0 ? Math.min(failures, trials - 0.5) / trials : 0;
    const [low, high] = crossings > 0 ? shareRange(lost + damaged, crossings) : [0, 1];
    const toMs = (ms: number): number => Math.round(ms * 100) / 100;
    return {
      frames,
      ...this.counts,
      frameErrorRate: frames > 0 ? threeDigits((frames - good) / frames) : 0,
      bits,
      bitErrors: lost + this.wrongBits.damaged + this.wrongBits.altered,
      bitErrorRate: overall(shareOf(lost + damaged, crossings)),
      bitErrorRateRange: [overall(low), overall(high)],
      ...(viaSecondary && frames > 0 && { bitErrorRateOut: threeDigits(rateOf(shareOf(lost, frames))) }),
      ...(viaSecondary &&
        good + damaged + altered > 0 && { bitErrorRateBack: threeDigits(rateOf(shareOf(damaged, returned))) }),
      erroredSeconds: this.erroredSeconds,
      ...(trips.count > 0 && {
        roundTripMs: { min: toMs(trips.min), mean: toMs(trips.total / trips.count), max: toMs(trips.max) },
      }),
    };
  }

  private addTrip(roundTripMs: number): void {
    const { trips } = this;
    trips.count++;
    trips.total += roundTripMs;
    trips.min = Math.min(trips.min, roundTripMs);
    trips.max = Math.max(trips.max, roundTripMs);
  }
}
