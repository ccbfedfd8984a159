/** Those who wait for something to change. */
export class Waiters {
  private readonly waiting = new Set<() => void>();

  /** Resolves at the next `wake`, or when the signal aborts. The caller tests its condition again. */
  wait(signal?: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const finish = (): void => {
        this.waiting.delete(finish);
        signal?.removeEventListener('abort', finish);
        resolve();
      };
      this.waiting.add(finish);
      signal?.addEventListener('abort', finish);
    });
  }

  wake(): void {
    for (const finish of this.waiting) finish();
  }
}
