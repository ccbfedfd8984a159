import type { CancelTimer, Clock } from '../../src-shared/base/clock.ts';

interface Timer {
  dueMs: number;
  callback: () => void;
  cancel?: CancelTimer;
}

/** Time that can stand still, so that stations which are suspended neither time out nor give up their messages. */
export class PausableClock implements Clock {
  private behindMs = 0;
  private pausedAtMs: number | undefined;
  private readonly timers = new Set<Timer>();

  constructor(private readonly clock: Clock) {}

  nowMs(): number {
    return this.pausedAtMs ?? this.clock.nowMs() - this.behindMs;
  }

  after(delayMs: number, callback: () => void): CancelTimer {
    const timer: Timer = { dueMs: this.nowMs() + delayMs, callback };
    this.timers.add(timer);
    if (this.pausedAtMs === undefined) this.arm(timer, delayMs);
    return () => {
      timer.cancel?.();
      this.timers.delete(timer);
    };
  }

  pause(): void {
    this.pausedAtMs = this.nowMs();
    for (const timer of this.timers) timer.cancel?.();
  }

  resume(): void {
    if (this.pausedAtMs === undefined) return;
    // Whole milliseconds, so that the subtraction is exact and no timer fires a rounding error early.
    this.behindMs = Math.floor(this.clock.nowMs() - this.pausedAtMs);
    this.pausedAtMs = undefined;
    for (const timer of this.timers) this.arm(timer, timer.dueMs - this.nowMs());
  }

  private arm(timer: Timer, delayMs: number): void {
    timer.cancel = this.clock.after(delayMs, () => {
      this.timers.delete(timer);
      timer.callback();
    });
  }
}
