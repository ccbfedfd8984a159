import type { Clock } from '../../../src-shared/base/clock.ts';

/** Maps a capture's times onto the clock. Each is measured from the first, so that small delays do not add up. */
export class Pace {
  /** The furthest that it has fallen behind. */
  behindMs = 0;
  private origin: { capturedMs: number; nowMs: number } | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly speed: number,
  ) {}

  /** How long to wait before starting something that takes `leadMs`, and ended at this time in the capture. */
  waitMs(timeUs: number, leadMs = 0): number {
    if (this.speed === Infinity) return 0;
    const nowMs = this.clock.nowMs() + leadMs;
    this.origin ??= { capturedMs: timeUs / 1000, nowMs };
    const leftMs = this.origin.nowMs + (timeUs / 1000 - this.origin.capturedMs) / this.speed - nowMs;
    this.behindMs = Math.max(this.behindMs, Math.round(-leftMs));
    return Math.max(0, leftMs);
  }
}
