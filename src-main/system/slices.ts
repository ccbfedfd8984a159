// Long work shares the thread with stations that must answer their polls, so it runs in short slices.
import { setImmediate as nextTurn } from 'node:timers/promises';

/** Short beside any T1, and long enough that the pauses cost next to nothing. */
const SLICE_MS = 4;
/** A real line waits for the slice in progress, which then counts in each response time and timestamp. */
const SHORT_SLICE_MS = 0.1;
/** Reading the clock costs as much as a cheap step does. */
const STEPS_PER_CLOCK_READING = 32;

/** It is one thread, so this holds for all work in the process. */
const shortSliceWishes = new Set<object>();
export const areSlicesShort = (): boolean => shortSliceWishes.size > 0;
const nextDueMs = (): number => performance.now() + (areSlicesShort() ? SHORT_SLICE_MS : SLICE_MS);

/** Trades some of the speed of long work for prompt answers, until the function that it returns is called. */
export function keepSlicesShort(): () => void {
  const wish = {};
  shortSliceWishes.add(wish);
  return () => void shortSliceWishes.delete(wish);
}

export interface WorkOptions {
  signal?: AbortSignal;
  /** From 0 to 1. */
  onProgress?: (done: number) => void;
}

/** In a loop: `if (slicer.isDue) await slicer.pause()`. */
export class Slicer {
  private dueMs = nextDueMs();

  constructor(private readonly signal?: AbortSignal) {}

  get isDue(): boolean {
    return performance.now() >= this.dueMs;
  }

  /** Lets timers and I/O run. Throws the signal's reason once the work is cancelled. */
  async pause(): Promise<void> {
    await nextTurn();
    this.signal?.throwIfAborted();
    this.dueMs = nextDueMs();
  }
}

/** Calls `step` for each number from `first` to `last`. Throws the signal's reason once the work is cancelled. */
export async function forEachInSlices(
  first: number,
  last: number,
  step: (n: number) => void,
  { signal, onProgress }: WorkOptions = {},
): Promise<void> {
  signal?.throwIfAborted();
  const slicer = new Slicer(signal);
  for (let n = first; n <= last; n++) {
    step(n);
    if (n % STEPS_PER_CLOCK_READING === 0 && slicer.isDue) {
      onProgress?.((n - first + 1) / (last - first + 1));
      await slicer.pause();
    }
  }
  onProgress?.(1);
}
