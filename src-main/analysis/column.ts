const CHUNK_FRAMES = 0x10000;

/** A number for each frame. It grows and shrinks by chunks, so nothing is ever copied. */
export class Column<Chunk extends Uint8Array | Uint16Array | Float64Array> {
  private readonly chunks: (Chunk | undefined)[] = [];
  private droppedChunks = 0;

  constructor(private readonly ChunkType: new (length: number) => Chunk) {}

  get(n: number): number {
    const index = Math.floor(n / CHUNK_FRAMES);
    const chunk = index < this.chunks.length ? this.chunks[index] : undefined;
    return chunk === undefined ? 0 : chunk[n & (CHUNK_FRAMES - 1)]!;
  }

  set(n: number, value: number): void {
    const index = Math.floor(n / CHUNK_FRAMES);
    const chunk = index < this.chunks.length ? this.chunks[index] : undefined;
    (chunk ?? this.addChunk(index))[n & (CHUNK_FRAMES - 1)] = value;
  }

  /** A view of the numbers from `n` on: `most` of them, or fewer where a chunk ends. */
  span(n: number, most: number): Chunk {
    const index = Math.floor(n / CHUNK_FRAMES);
    const start = n & (CHUNK_FRAMES - 1);
    return (this.chunks[index] ?? this.addChunk(index)).subarray(start, start + most) as Chunk;
  }

  private addChunk(index: number): Chunk {
    while (this.chunks.length <= index) this.chunks.push(undefined);
    return (this.chunks[index] = new this.ChunkType(CHUNK_FRAMES));
  }

  forgetBefore(n: number): void {
    while ((this.droppedChunks + 1) * CHUNK_FRAMES <= n) this.chunks[this.droppedChunks++] = undefined;
  }
}
