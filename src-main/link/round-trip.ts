/**
 * Two-way simultaneous: a poll on the first I-frame lets sending go on while the final comes back, but that final frees
 * only part of the window. Where the round trip outlasts a whole window, a poll on the last I-frame carries more.
 */
export class RoundTrip {
  private startedMs = 0;
  private leftMs = 0;
  private informationFrames = 0;
  private frameMs = Infinity;
  private roundTripMs = 0;

  outlasts(window: number): boolean {
    return this.roundTripMs > window * this.frameMs;
  }

  pollStarted(nowMs: number, informationFrames: number): void {
    this.startedMs = nowMs;
    this.informationFrames = informationFrames;
  }

  pollLeft(nowMs: number): void {
    this.leftMs = nowMs;
    if (this.informationFrames > 0) this.frameMs = (nowMs - this.startedMs) / this.informationFrames;
  }

  /** A secondary that has data of its own should be polled early, however long the round trip. */
  answered(nowMs: number, withData: boolean): void {
    this.roundTripMs = withData ? 0 : nowMs - this.leftMs;
  }
}
