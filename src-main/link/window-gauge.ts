/**
 * Spacers are the RRs that keep both windows open while data goes both ways at once. The primary's I-frame follows its poll, so it
 * arrives just as the secondary's ends: too late for that frame's N(R), and perhaps for the next.
 *
 * - `none`: the window is ample, or closes anyway, or RRs would cost more than they gain.
 * - `trailing`: a window of 1. The final goes in an RR of its own, which acknowledges the primary's frame.
 * - `leading`: the turn opens with an RR, so each I-frame starts just after one of the primary's has arrived.
 * - `each`: an RR goes ahead of every I-frame, whose own N(R) would count a whole frame later.
 */
export type Spacers = 'none' | 'trailing' | 'leading' | 'each';

/** Address and the longest control field. */
const BARE_BYTES = 3;
/** The primary may finish a frame, or pause, before it polls. So the round trip is the least of this many. */
const SAMPLES = 16;
/** The share of the line that the final of even the longest turn takes, with the wait for the next poll. */
const LONG_TURN_COST = 0.004;

/** Times a secondary's frames, and the polls that follow its finals, to tell how far its window reaches. */
export class WindowGauge {
  private dataMs = 0;
  private bareMs = 0;
  private readonly roundTripsMs: number[] = [];
  private burst: readonly Uint8Array[] = [];
  private startedMs = 0;
  private leftMs = -Infinity;

  spacersFor(window: number): Spacers {
    const { dataMs, bareMs } = this;
    const roundTripMs = Math.min(...this.roundTripsMs);
    // Without it the primary sends in every second turn only. That is worth less than the RRs if frames are tiny.
    if (window === 1) return 4 * bareMs < dataMs + roundTripMs ? 'trailing' : 'none';
    const spareFrames = window - 1 - roundTripMs / dataMs;
    // Without spacers a final ends each window, and costs a round trip.
    const gainMs = roundTripMs - window * dataMs * LONG_TURN_COST;
    if (spareFrames >= 1 && spareFrames < 2 && gainMs > 0) return 'leading';
    return spareFrames >= 0 && spareFrames < 1 && gainMs > window * bareMs ? 'each' : 'none';
  }

  sending(burst: readonly Uint8Array[], nowMs: number): void {
    this.burst = burst;
    this.startedMs = nowMs;
  }

  sent(nowMs: number): void {
    this.leftMs = nowMs;
    if (this.burst.length !== 1) return;
    if (this.burst[0]!.length > BARE_BYTES) this.dataMs = nowMs - this.startedMs;
    else this.bareMs = nowMs - this.startedMs;
  }

  polled(poll: Uint8Array, nowMs: number): void {
    if (poll.length <= BARE_BYTES) this.roundTripsMs.push(nowMs - this.leftMs);
    if (this.roundTripsMs.length > SAMPLES) this.roundTripsMs.shift();
  }
}
