// Finds how a line is coded by reading it every way, and counting the frames that check.
import type { LineEncoding, LineFrame } from '../../src-shared/frame/record.ts';

export interface Coding {
  encoding: LineEncoding;
  /** A high level is a space. NRZI reads the same either way up. */
  inverted: boolean;
}

const CODINGS: readonly Coding[] = [
  { encoding: 'nrz', inverted: false },
  { encoding: 'nrzi', inverted: false },
  { encoding: 'nrz', inverted: true },
];

/** The likeliest first. */
export function codingsToTry(encoding: LineEncoding | undefined): Coding[] {
  return CODINGS.filter((coding) => encoding === undefined || coding.encoding === encoding);
}

export function describeCoding({ encoding, inverted }: Coding): string {
  return `${inverted ? 'inverted ' : ''}${encoding.toUpperCase()}`;
}

/** What one way of reading a line yields. */
export class FrameScore {
  good = 0;
  /** Whole bytes between two flags, with an FCS that fails. */
  whole = 0;
  broken = 0;

  /** Noise also yields a good frame now and then, but only among thousands of bad ones. */
  get isProof(): boolean {
    return this.good > 0 && this.whole + this.broken <= 16 * this.good ** 2;
  }

  /** In noise, one frame in a dozen or so ends on a whole byte. */
  get isFramed(): boolean {
    return this.isProof || this.whole > this.broken;
  }

  add({ fcs, damage }: LineFrame): void {
    if (fcs === 'good') this.good++;
    else if (damage === undefined) this.whole++;
    else this.broken++;
  }

  beats(other: FrameScore): boolean {
    if (this.isProof !== other.isProof) return this.isProof;
    if (this.isProof) return this.good > other.good;
    return this.isFramed !== other.isFramed ? this.isFramed : this.isFramed && this.whole > other.whole;
  }
}

/** The first of the best. */
export function bestOf<T extends { score: FrameScore }>(trials: readonly T[]): T | undefined {
  return trials.reduce<T | undefined>(
    (best, trial) => (!best || trial.score.beats(best.score) ? trial : best),
    undefined,
  );
}
