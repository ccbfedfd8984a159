/** A spare final shows within this many exchanges, even if the first of them resend frames. */
const WATCHED_FINALS = 4;

/**
 * When a poll timed out only because its answer was late, the repeat is answered too. Each final then seems to answer
 * the poll after its own, and every frame is sent twice for as long as the line is busy. The sign is a final that
 * shows a loss or a repeat just after one that did not. Waiting once for the next final ends it.
 */
export class LateFinals {
  private watching = 0;
  private lastWasClean = false;

  pollTimedOut(): void {
    this.watching = WATCHED_FINALS;
    this.lastWasClean = false;
  }

  /** No other final came, so the suspect was the answer after all. */
  dismiss(): void {
    this.watching = 0;
  }

  /** Takes each final, and says whether it may answer an earlier poll. */
  suspects(clean: boolean): boolean {
    if (this.watching === 0) return false;
    if (!clean && this.lastWasClean) return true;
    this.watching--;
    this.lastWasClean = clean;
    return false;
  }
}
