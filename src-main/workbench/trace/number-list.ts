const CHUNK_LENGTH = 16_384;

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
    let low = this.start;
    let high = this.end;
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (this.at(middle) < value) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  dropBefore(position: number): void {
    this.chunks.fill(undefined, Math.floor(this.start / CHUNK_LENGTH), Math.floor(position / CHUNK_LENGTH));
    this.start = position;
  }
}
