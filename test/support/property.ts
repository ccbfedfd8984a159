import fc from 'fast-check';

/** Checks a property with a fixed seed, which ZSCOPE_SEED replaces. A failure prints the seed. */
export function forAll(arbitrary, check, numRuns = 200) {
  fc.assert(
    fc.property(arbitrary, (value) => void check(value)),
    { seed: Number(process.env.ZSCOPE_SEED ?? 1), numRuns },
  );
}
