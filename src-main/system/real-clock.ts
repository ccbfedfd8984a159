import type { CancelTimer, Clock } from '../../src-shared/base/clock.ts';

const originMs = performance.timeOrigin;
/** Node fires a longer timeout at once. */
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

function nowMs(): number {
  return originMs + performance.now();
}

function after(delayMs: number, callback: () => void): CancelTimer {
  if (delayMs <= 0) {
    const immediate = setImmediate(callback);
    return () => clearImmediate(immediate);
  }
  const dueMs = nowMs() + delayMs;
  let timer = wait(delayMs);
  function wait(leftMs: number): NodeJS.Timeout {
    return setTimeout(fireIfDue, Math.min(Math.ceil(leftMs), LONGEST_TIMEOUT_MS));
  }
  // Node counts from the start of the loop's turn, so a timeout can come early.
  function fireIfDue(): void {
    const leftMs = dueMs - nowMs();
    if (leftMs > 0) timer = wait(leftMs);
    else callback();
  }
  return () => clearTimeout(timer);
}

export const realClock: Clock = { nowMs, after };
