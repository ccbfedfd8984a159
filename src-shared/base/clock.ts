export type CancelTimer = () => void;

/** Time as a dependency, so that the same code runs on a real line and in a test that covers hours in a moment. */
export interface Clock {
  /** Milliseconds since 1970, with a fraction. Never goes back. */
  nowMs(): number;
  /** Calls back once, never before the delay has passed and never from inside this call. */
  after(delayMs: number, callback: () => void): CancelTimer;
}

/** Resolves after the delay, or as soon as the signal aborts. */
export function sleep(clock: Clock, delayMs: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal?.aborted) return resolve();
    const cancel = clock.after(delayMs, wake);
    signal?.addEventListener('abort', wake);
    function wake(): void {
      cancel();
      signal?.removeEventListener('abort', wake);
      resolve();
    }
  });
}
