const CHUNK_FRAMES = 4096;
const LARGEST_COUNT = 0xffff_ffff;

type Chunk = Uint8Array | Uint16Array | Uint32Array;

/** A whole number for each frame. A stretch of zeros takes no room, and any other as little as its largest needs. */
export class CountColumn {
  private readonly chunks: (Chunk | undefined)[] = [];
  private droppedChunks = 0;

  get(n: number): number {
    const index = Math.floor(n / CHUNK_FRAMES);
    const chunk = index < this.chunks.length ? this.chunks[index] : undefined;
    return chunk === undefined ? 0 : chunk[n & (CHUNK_FRAMES - 1)]!;
  }

  /** Does nothing to a frame that has been forgotten. */
  set(n: number, count: number): void {
    const index = Math.floor(n / CHUNK_FRAMES);
    if (index < this.droppedChunks) return;
    while (this.chunks.length <= index) this.chunks.push(undefined);
    const chunk = (this.chunks[index] ??= new Uint8Array(CHUNK_FRAMES));
    const at = n & (CHUNK_FRAMES - 1);
    chunk[at] = count;
    if (chunk[at] === count) return;
    const wider = count > 0xffff ? new Uint32Array(chunk) : new Uint16Array(chunk);
    wider[at] = Math.min(count, LARGEST_COUNT);
    this.chunks[index] = wider;
  }

  forgetBefore(n: number): void {
    while ((this.droppedChunks + 1) * CHUNK_FRAMES <= n) this.chunks[this.droppedChunks++] = undefined;
  }
}
