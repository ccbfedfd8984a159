import { realClock } from '../../system/real-clock.ts';

/** A line that is emulated or pulled holds nothing open, so without this Node would exit in the middle of a wait. */
export function keptAlive<Result>(work: Promise<Result>): Promise<Result> {
  return work.finally(realClock.after(Infinity, () => undefined));
}
