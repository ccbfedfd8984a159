const CHUNK_FRAMES = 0x10000;

type Chunk = Uint8Array | Uint16Array | Float64Array;

/** A number for each frame. It grows and shrinks by chunks, so nothing is ever copied. */
export class Column {
  private readonly chunks: (Chunk | undefined)[] = [];
  private droppedChunks = 0;

  constructor(private readonly ChunkType: new (length: number) => Chunk) {}

  get(n: number): number {
    return this.chunks[Math.floor(n / CHUNK_FRAMES)]?.[n % CHUNK_FRAMES] ?? 0;
  }

  set(n: number, value: number): void {
    (this.chunks[Math.floor(n / CHUNK_FRAMES)] ??= new this.ChunkType(CHUNK_FRAMES))[n % CHUNK_FRAMES] = value;
  }

  forgetBefore(n: number): void {
    while ((this.droppedChunks + 1) * CHUNK_FRAMES <= n) this.chunks[this.droppedChunks++] = undefined;
  }
}
