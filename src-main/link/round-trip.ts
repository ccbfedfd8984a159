/** Where a turn's poll goes among its I-frames. */
export type PollPlace = 'before' | 'first' | 'last';

/**
 * Two-way simultaneous: an early poll lets sending go on while the final comes back, but that final acknowledges
 * nothing that followed the poll. Which place carries most depends on how many frames a round trip lasts.
 */
export class RoundTrip {
  /** The last answer had I-frames, so the next is likely to last, and to acknowledge as it goes. */
  answersWithData = false;
  private hasHeardData = false;
  private afterSpacer = false;
  /** I-frames in a row that each came behind an RR without F. */
  private spacedFrames = 0;
  private startedMs = 0;
  private leftMs = 0;
  private informationFrames = 0;
  private frameMs = Infinity;
  private roundTripMs = 0;

  /** The secondary sends an RR ahead of every I-frame, since the window is too tight for an N(R) to wait. */
  get answersSpaced(): boolean {
    return this.spacedFrames > 1;
  }

  pollPlace(window: number): PollPlace {
    // A secondary that has data of its own is not kept waiting, however long the round trip.
    if (this.answersWithData) return 'before';
    const frames = this.roundTripMs / this.frameMs;
    if (frames > window) return 'last';
    // A poll on an I-frame is free, but takes a place in the window beside those of two round trips.
    return window > 2 * Math.ceil(frames) ? 'first' : 'before';
  }

  pollStarted(nowMs: number, informationFrames: number): void {
    this.startedMs = nowMs;
    this.informationFrames = informationFrames;
  }

  pollLeft(nowMs: number): void {
    this.leftMs = nowMs;
    if (this.informationFrames > 0) this.frameMs = (nowMs - this.startedMs) / this.informationFrames;
  }

  heardData(): void {
    this.answersWithData = this.hasHeardData = true;
    this.spacedFrames = this.afterSpacer ? this.spacedFrames + 1 : 0;
    this.afterSpacer = false;
  }

  heardSpacer(): void {
    this.afterSpacer = true;
  }

  answered(nowMs: number): void {
    this.roundTripMs = nowMs - this.leftMs;
    this.answersWithData = this.hasHeardData;
    this.hasHeardData = false;
  }
}
