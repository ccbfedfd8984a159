import { expect, test } from 'vitest';
import { UserError } from '../../src-shared/base/user-error.ts';
import { fuzz } from './harness.ts';
import { TARGETS } from './targets.ts';

const SEED = Number(process.env.ZSCOPE_SEED ?? 1);
const INPUTS_PER_SHARE = 100;
const NO_CHANCE = { chance: () => false, pick: (choices) => choices[0], integer: (lowest) => lowest };

test.each(Object.entries(TARGETS))(`%s survives mutated input (seed ${SEED})`, async (_, target) => {
  const { failures } = await fuzz(target, { seed: SEED, count: Math.ceil(INPUTS_PER_SHARE * target.share) });
  expect(failures.map(({ index, error }) => `input ${index}: ${error.stack}`)).toEqual([]);
  // With stale seeds, only the parser's first check would be tested.
  const seeds = await target.seeds();
  const results = await Promise.allSettled(
    seeds.map(async (seed) => target.run(new Uint8Array(Buffer.from(seed)), NO_CHANCE)),
  );
  const refusals = results.flatMap(({ reason }) => reason?.message ?? []);
  expect(refusals.length, refusals.join('\n')).toBeLessThanOrEqual(seeds.length / 5);
});

test('the harness reports a crash and an endless loop, but not a refusal', async () => {
  let calls = 0;
  const behaviours = [
    () => undefined,
    () => {
      throw new UserError('refused');
    },
    () => null.field,
    () => {
      for (;;);
    },
  ];
  const target = { seeds: () => ['seed'], run: () => behaviours[Math.min(calls++, 3)]() };
  const { accepted, failures } = await fuzz(target, { seed: SEED, count: 4, hangMs: 200 });
  expect(accepted).toBe(1);
  expect(failures.map(({ index, error }) => `${index} ${error.name}`)).toEqual(['2 TypeError', '3 Error']);
});
