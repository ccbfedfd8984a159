/** Resolves when the function given to `offer` is called, or the signal aborts. */
export function untilWoken(signal: AbortSignal, offer: (wake: () => void) => void): Promise<void> {
  return new Promise((resolve) => {
    if (signal.aborted) return resolve();
    signal.addEventListener('abort', wake);
    offer(wake);
    function wake(): void {
      signal.removeEventListener('abort', wake);
      resolve();
    }
  });
}
