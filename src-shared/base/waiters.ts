import type { Clock } from './clock.ts';

/** Those who wait for something to change. */
export class Waiters {
  private readonly waiting = new Set<() => void>();

  /** Resolves at the next `wake`, or when the signal aborts. The caller tests its condition again. */
  wait(signal?: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      if (signal?.aborted) return resolve();
      const finish = (): void => {
        this.waiting.delete(finish);
        signal?.removeEventListener('abort', finish);
        resolve();
      };
      this.waiting.add(finish);
      signal?.addEventListener('abort', finish);
    });
  }

  /** As `wait`, but no longer than the delay, which may be Infinity. */
  waitAtMost(clock: Clock, delayMs: number, signal?: AbortSignal): Promise<void> {
    if (delayMs === Infinity) return this.wait(signal);
    return this.wait(signal).finally(clock.after(delayMs, () => this.wake()));
  }

  /** Resolves when the condition holds or the signal aborts. It is tested now, and after each `wake`. */
  async until(isDone: () => boolean, signal?: AbortSignal): Promise<void> {
    while (!signal?.aborted && !isDone()) await this.wait(signal);
  }

  wake(): void {
    for (const finish of this.waiting) finish();
  }
}
