const CHUNK_LENGTH = 16_384;

/** The first number from `low` up to `high` that passes a test which all later ones pass too; else `high`. */
export function firstWhere(low: number, high: number, passes: (position: number) => boolean): number {
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Rising whole numbers, in chunks so that growing copies nothing. Positions stay the same when the start is dropped. */
export class NumberList {
  /** The first position still held, and the one after the last. */
  start = 0;
  end = 0;
  private readonly chunks: (Uint32Array | undefined)[] = [];

  at(position: number): number {
    return this.chunks[Math.floor(position / CHUNK_LENGTH)]![position % CHUNK_LENGTH]!;
  }

  push(value: number): void {
    const chunk = (this.chunks[Math.floor(this.end / CHUNK_LENGTH)] ??= new Uint32Array(CHUNK_LENGTH));
    chunk[this.end++ % CHUNK_LENGTH] = value;
  }

  /** The first position whose number is `value` or more; `end` if there is none. */
  positionOf(value: number): number {
    return firstWhere(this.start, this.end, (position) => this.at(position) >= value);
  }

  dropBefore(position: number): void {
    this.chunks.fill(undefined, Math.floor(this.start / CHUNK_LENGTH), Math.floor(position / CHUNK_LENGTH));
    this.start = position;
  }
}
