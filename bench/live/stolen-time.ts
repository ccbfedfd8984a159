// A virtual machine's host may stop it for a while. No process can help that, and an idle one on another core misses it.
import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

const STAT = '/proc/stat';
const STEAL_COLUMN = 8;
const TICK_MS = 10;
const SAMPLE_MS = 50;

const stolenMs = (): number => Number(readFileSync(STAT, 'latin1').split(/\s+/)[STEAL_COLUMN]) * TICK_MS;

/** The most that Linux counts as stolen from one sample to the next, while the work lasts. */
export async function mostStolenMsDuring(work: Promise<unknown>): Promise<number | undefined> {
  if (!existsSync(STAT)) return undefined;
  let isDone = false;
  void Promise.allSettled([work]).then(() => (isDone = true));
  let most = 0;
  for (let before = stolenMs(); !isDone;) {
    await sleep(SAMPLE_MS);
    const now = stolenMs();
    most = Math.max(most, now - before);
    before = now;
  }
  return most;
}
