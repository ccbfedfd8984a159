import type { CancelTimer, Clock } from '../../src-shared/base/clock.ts';

const originMs = performance.timeOrigin;
/** Node fires a longer timeout at once. */
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

function nowMs(): number {
  return originMs + performance.now();
}

function after(delayMs: number, callback: () => void): CancelTimer {
  const dueMs = nowMs() + delayMs;
  let timer: NodeJS.Timeout | undefined;
  let immediate: NodeJS.Immediate | undefined;
  function wait(leftMs: number): void {
    // Input is read before an immediate. An answer that came while the thread was held then beats its own timeout.
    if (leftMs <= 0) immediate = setImmediate(callback);
    // Node counts from the start of the loop's turn, so a timeout can come early.
    else timer = setTimeout(() => wait(dueMs - nowMs()), Math.min(Math.ceil(leftMs), LONGEST_TIMEOUT_MS));
  }
  wait(delayMs);
  return () => {
    clearTimeout(timer);
    clearImmediate(immediate);
  };
}

export const realClock: Clock = { nowMs, after };
