import type { End } from './step.ts';

/** How well the capture has seen each end of a port. Where it may have missed a frame, nobody is blamed. */
export class Sightings {
  /** The place of the latest frame from each end that could not be read or was lost. The start counts as one. */
  readonly gapAt: [number, number] = [0, 0];
  /** The latest damaged frame from each end, or 0. */
  readonly damaged: [number, number] = [0, 0];

  noteDamage(end: End, n: number): void {
    this.gapAt[end] = this.damaged[end] = n;
  }

  noteGap(afterFrame: number): void {
    this.gapAt.fill(afterFrame + 0.5);
  }
}
