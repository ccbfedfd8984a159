import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { MUTATIONS } from './mutations.ts';
import { FAULT_KINDS } from './scenario.ts';
import { simulate } from './simulate.ts';

const seeds = (count) => Array.from({ length: count }, (_, index) => index + 1);
const framesOf = ({ records }) => records.filter(({ kind }) => kind === 'frame');

describe('the simulator', () => {
  it('finds no fault of the stations in 400 seeds', () => {
    const runs = seeds(400).map((seed) => ({ seed, ...simulate(seed) }));
    expect(runs.filter(({ violation }) => violation).map(({ seed, violation }) => ({ seed, violation }))).toEqual([]);
    const injected = new Set(runs.flatMap(({ faults }) => faults.map(({ kind }) => kind)));
    expect(FAULT_KINDS.filter((kind) => !injected.has(kind))).toEqual([]);
  });

  it('finds none either where late answers make one reset follow another', () => {
    const storm = { loop: false, drops: 1, n2: 1, faults: ['late'], faultRate: 0.3, idlePauseMs: 0 };
    expect(seeds(200).filter((seed) => simulate(seed, storm).violation)).toEqual([]);
  });

  it.each(MUTATIONS)('can still apply the mutation "$name"', ({ file, rule }) => {
    expect(readFileSync(new URL(`../../${file}`, import.meta.url), 'utf8')).toContain(rule);
  });

  it('replays a seed exactly, whoever watches', () => {
    const run = (view) => simulate(7, { view, faults: FAULT_KINDS });
    expect(run('monitor')).toEqual(run('monitor'));
    expect(run('primary').statuses).toEqual(run().statuses);
  });

  it('names the very frames that it damaged', () => {
    const run = simulate(3, { view: 'monitor', faults: ['bit-error'], faultRate: 0.1 });
    const damaged = framesOf(run).flatMap(({ fcs }, index) => (fcs === 'bad' ? [index + 1] : []));
    expect(damaged.length).toBeGreaterThan(10);
    expect(run.faults.flatMap(({ frame }) => frame ?? []).sort((a, b) => a - b)).toEqual(damaged);
  });
});
