const CHUNK_FRAMES = 0x10000;

type Chunk = Uint8Array | Uint16Array | Float64Array;

/** A number for each frame. It grows and shrinks by chunks, so nothing is ever copied. */
export class Column {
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

  private addChunk(index: number): Chunk {
    while (this.chunks.length <= index) this.chunks.push(undefined);
    return (this.chunks[index] = new this.ChunkType(CHUNK_FRAMES));
  }

  forgetBefore(n: number): void {
    while ((this.droppedChunks + 1) * CHUNK_FRAMES <= n) this.chunks[this.droppedChunks++] = undefined;
  }
}
