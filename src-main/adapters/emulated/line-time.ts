import type { CancelTimer, Clock } from '../../../src-shared/base/clock.ts';

/** After a longer stall the line rests instead of catching up, so that one turn of the event loop stays short. */
const LONGEST_CATCH_UP_MS = 20;
/** Each waking has its cost. After one with so many appointments, the next ones gather for a while. */
const BUSY = { appointments: 8, gatherMs: 8 };

interface Appointment {
  dueMs: number;
  callback: () => void;
}

/**
 * Exact time on top of a coarse clock. Whenever the clock's timer fires, everything that is due runs in order, each as
 * if at its own moment. An answer given inside such a callback therefore starts when its poll ended, and a fast line
 * makes many turns for each tick of the clock.
 */
export class LineTime {
  /** The latest first. */
  private readonly appointments: Appointment[] = [];
  private timer?: { dueMs: number; cancel: CancelTimer };
  private runningAtMs?: number;
  private gatherUntilMs = -Infinity;

  constructor(private readonly clock: Clock) {}

  nowMs(): number {
    return this.runningAtMs ?? this.clock.nowMs();
  }

  at(dueMs: number, callback: () => void): CancelTimer {
    const { appointments } = this;
    const appointment = { dueMs, callback };
    let index = appointments.length;
    for (; index > 0 && appointments[index - 1]!.dueMs <= dueMs; index--)
      appointments[index] = appointments[index - 1]!;
    appointments[index] = appointment;
    this.setTimer();
    return () => {
      const current = appointments.lastIndexOf(appointment);
      if (current >= 0) appointments.splice(current, 1);
      this.setTimer();
    };
  }

  /** Before the line catches up, or a port that has been opened could miss a frame that was sent after that. */
  soon(callback: () => void): CancelTimer {
    const overdueMs = this.runningAtMs ?? this.appointments.at(-1)?.dueMs ?? Infinity;
    return this.at(Math.min(this.nowMs(), overdueMs), callback);
  }

  private setTimer(): void {
    const next = this.appointments.at(-1);
    const dueMs = next && Math.max(next.dueMs, this.gatherUntilMs);
    if (this.runningAtMs !== undefined || dueMs === this.timer?.dueMs) return;
    this.timer?.cancel();
    this.timer = undefined;
    if (dueMs === undefined) return;
    this.timer = { dueMs, cancel: this.clock.after(dueMs - this.clock.nowMs(), () => this.runDue(dueMs)) };
  }

  private runDue(timerDueMs: number): void {
    this.timer = undefined;
    // Rounding can leave the clock a hair short of the time that was asked for.
    const nowMs = Math.max(this.clock.nowMs(), timerDueMs);
    // The time spent gathering is no stall.
    const gatheredMs = timerDueMs - (this.appointments.at(-1)?.dueMs ?? timerDueMs);
    const catchUpFromMs = nowMs - gatheredMs - LONGEST_CATCH_UP_MS;
    try {
      for (let count = 1; (this.appointments.at(-1)?.dueMs ?? Infinity) <= nowMs; count++) {
        if (count === BUSY.appointments) this.gatherUntilMs = nowMs + BUSY.gatherMs;
        const { dueMs, callback } = this.appointments.pop()!;
        this.runningAtMs = Math.max(dueMs, catchUpFromMs);
        callback();
      }
    } finally {
      this.runningAtMs = undefined;
      this.setTimer();
    }
  }
}
