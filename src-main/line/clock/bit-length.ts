// Guesses how long a bit lasts from the lengths of the pulses, each of which is a whole number of bits.
import { type EdgeLog, samplePulses } from './edges.ts';
import { GLITCH_BITS } from './recovered-clock.ts';

const BINS_PER_OCTAVE = 3;
/** A length is worth a try if this share of the pulses has it. */
const COMMON_SHARE = 0.03;
/** The longest run inside a frame, but for NRZ's zeros. */
const LONGEST_COUNTED_BITS = 7;
/** From 0 for random lengths to 1 for exact multiples. */
const LEAST_FIT = 0.12;
const MOST_GUESSES = 4;
const SAME_RATIO = 1.03;
/** How far the data may overrule a rate that was stated. */
const MOST_STATED_ERROR = 0.1;

/** In seconds, the likeliest first. Only decoding can tell a length from its half or its double. */
export function guessBitLengths(log: EdgeLog): number[] {
  const pulses = samplePulses(log).flat();
  const bins = new Map<number, number>();
  for (const pulse of pulses) {
    const bin = Math.round(Math.log2(pulse) * BINS_PER_OCTAVE);
    bins.set(bin, (bins.get(bin) ?? 0) + 1);
  }
  // Between flags, NRZ has no pulse shorter than two bits.
  const seeds = [...bins].flatMap(([bin, count]) =>
    count >= COMMON_SHARE * pulses.length && Number.isFinite(bin) ? [bin, bin - BINS_PER_OCTAVE] : [],
  );
  const guesses = [...new Set(seeds)]
    .map((bin) => refine(log, 2 ** (bin / BINS_PER_OCTAVE)))
    .filter(({ fit, count }) => fit > LEAST_FIT * count)
    .sort((a, b) => b.fit - a.fit)
    .map(({ seconds }) => seconds);
  return guesses
    .filter((seconds, i) =>
      guesses.slice(0, i).every((better) => Math.abs(Math.log(seconds / better)) > Math.log(SAME_RATIO)),
    )
    .slice(0, MOST_GUESSES);
}

/** The length that the data has, if that is near the stated one. */
export function trueBitLength(log: EdgeLog, statedSeconds: number): number {
  const { seconds } = refine(log, statedSeconds);
  return Math.abs(seconds / statedSeconds - 1) < MOST_STATED_ERROR ? seconds : statedSeconds;
}

function refine(log: EdgeLog, seed: number): { seconds: number; fit: number; count: number } {
  const pulses = samplePulses(log, GLITCH_BITS * seed).flat();
  let seconds = seed;
  // Short pulses are counted right even by a poor guess, and then make it good enough for longer ones.
  for (const longest of [1, 2, 2, 4, LONGEST_COUNTED_BITS, LONGEST_COUNTED_BITS]) {
    let [total, bits] = [0, 0];
    for (const pulse of pulses) {
      const count = Math.max(1, Math.round(pulse / seconds));
      if (count > longest) continue;
      total += pulse;
      bits += count;
    }
    if (total > 0) seconds = total / bits;
  }
  let fit = 0;
  for (const pulse of pulses) {
    if (pulse < (LONGEST_COUNTED_BITS + 0.5) * seconds) fit += Math.cos((2 * Math.PI * pulse) / seconds);
  }
  return { seconds, fit, count: pulses.length };
}
