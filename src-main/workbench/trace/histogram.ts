import type { Timeline, TimelineBucket } from '../../../src-shared/api/trace.ts';
import type { Severity } from '../../../src-shared/decode/findings.ts';
import { isWorse } from './frame-row.ts';

/** Many cells to each bucket of a timeline, so that steady traffic looks steady. */
const MAX_CELLS = 16_384;

/** Traffic over time in bounded memory: when the cells run out, neighbours merge and each spans twice as long. */
export class Histogram {
  private cells: (TimelineBucket | undefined)[] = [];
  private cellUs = 1;
  private originUs: number | undefined;
  private latestUs = -Infinity;
  private heldFromUs = -Infinity;

  add(frame: number, timeUs: number, idle: boolean, severity: Severity | undefined): void {
    this.originUs ??= timeUs;
    this.latestUs = Math.max(this.latestUs, timeUs);
    while (this.cellOf(timeUs) >= MAX_CELLS) this.makeRoom();
    const cell = (this.cells[this.cellOf(timeUs)] ??= emptyBucket());
    absorb(cell, { frames: 1, busy: idle ? 0 : 1, frame, severity });
  }

  dropBefore(timeUs: number): void {
    this.heldFromUs = timeUs;
  }

  timeline(startUs: number, lastUs: number, bucketCount: number): Timeline {
    const endUs = Math.max(startUs, lastUs, this.latestUs);
    const buckets = Array.from({ length: bucketCount }, emptyBucket);
    for (let index = this.cellOf(this.heldFromUs); index < this.cells.length; index++) {
      const cell = this.cells[index];
      if (!cell) continue;
      const share = (this.originUs! + index * this.cellUs - startUs) / (endUs - startUs || 1);
      absorb(buckets[Math.max(0, Math.min(bucketCount - 1, Math.floor(share * bucketCount)))]!, cell);
    }
    return { startUs, endUs, buckets };
  }

  /** A frame whose time steps back before the first is counted with the first. */
  private cellOf(timeUs: number): number {
    return Math.max(0, Math.floor((timeUs - (this.originUs ?? 0)) / this.cellUs));
  }

  private makeRoom(): void {
    const dropped = this.cellOf(this.heldFromUs);
    if (dropped > MAX_CELLS / 4) {
      this.cells = this.cells.slice(dropped);
      this.originUs! += dropped * this.cellUs;
      return;
    }
    const merged: typeof this.cells = [];
    this.cells.forEach((cell, index) => cell && absorb((merged[index >> 1] ??= emptyBucket()), cell));
    this.cells = merged;
    this.cellUs *= 2;
  }
}

function emptyBucket(): TimelineBucket {
  return { frames: 0, busy: 0, frame: undefined, severity: undefined };
}

function absorb(bucket: TimelineBucket, later: TimelineBucket): void {
  if (bucket.frames === 0 || isWorse(later.severity, bucket.severity)) {
    bucket.frame = later.frame;
    bucket.severity = later.severity;
  }
  bucket.frames += later.frames;
  bucket.busy += later.busy;
}
