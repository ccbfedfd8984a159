const SECONDS_SHOWN = 30;
/** One more than are shown: the second that is still being filled. */
const SLOTS = SECONDS_SHOWN + 1;

/** How long a line was in use in each of the last seconds. */
export class LoadMeter {
  private readonly busyMs = new Float64Array(SLOTS);
  private readonly secondOfSlot = new Float64Array(SLOTS).fill(-1);

  add(endMs: number, durationMs: number): void {
    const startMs = Math.max(0, endMs - Math.min(durationMs, SECONDS_SHOWN * 1000));
    for (let second = Math.floor(startMs / 1000); second * 1000 < endMs; second++) {
      const slot = second % SLOTS;
      if (this.secondOfSlot[slot] !== second) this.busyMs[slot] = 0;
      this.secondOfSlot[slot] = second;
      this.busyMs[slot]! += Math.min(endMs, (second + 1) * 1000) - Math.max(startMs, second * 1000);
    }
  }

  /** Each whole second's share, oldest first. Both directions count, up to 1. */
  shares(nowMs: number): number[] {
    const oldest = Math.floor(nowMs / 1000) - SECONDS_SHOWN;
    return Array.from({ length: SECONDS_SHOWN }, (_, index) => {
      const slot = (oldest + index) % SLOTS;
      return this.secondOfSlot[slot] === oldest + index ? Math.min(1, this.busyMs[slot]! / 1000) : 0;
    });
  }
}
