// Long work shares the thread with stations that must answer their polls, so it runs in short slices.
import { setImmediate as nextTurn } from 'node:timers/promises';

/** Short beside any T1, and long enough that the pauses cost next to nothing. */
const SLICE_MS = 4;
/** Reading the clock costs as much as a cheap step does. */
const STEPS_PER_CLOCK_READING = 32;

export interface WorkOptions {
  signal?: AbortSignal;
  /** From 0 to 1. */
  onProgress?: (done: number) => void;
}

/** In a loop: `if (slicer.isDue) await slicer.pause()`. */
export class Slicer {
  private dueMs = performance.now() + SLICE_MS;

  constructor(private readonly signal?: AbortSignal) {}

  get isDue(): boolean {
    return performance.now() >= this.dueMs;
  }

  /** Lets timers and I/O run. Throws the signal's reason once the work is cancelled. */
  async pause(): Promise<void> {
    await nextTurn();
    this.signal?.throwIfAborted();
    this.dueMs = performance.now() + SLICE_MS;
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
