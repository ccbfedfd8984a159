const INITIAL_BYTES = 64 * 1024;
/** Text is joined up to this many characters before it is encoded, since each encoding has a fixed cost. */
const TEXT_BATCH_CHARACTERS = 16 * 1024;

/** Collects output, little-endian, until somebody takes it. One writer takes either text or bytes. */
export class ByteWriter {
  /** The bytes collected, not counting the last batch of text. */
  length = 0;
  private buffer = Buffer.allocUnsafeSlow(INITIAL_BYTES);
  private unencoded = '';

  uint32(value: number): void {
    this.reserve(4);
    this.setUint32(this.length, value);
    this.length += 4;
  }

  setUint32(offset: number, value: number): void {
    const { buffer } = this;
    buffer[offset] = value;
    buffer[offset + 1] = value >>> 8;
    buffer[offset + 2] = value >>> 16;
    buffer[offset + 3] = value >>> 24;
  }

  bytes(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
  }

  zeros(count: number): void {
    this.reserve(count);
    for (let i = 0; i < count; i++) this.buffer[this.length++] = 0;
  }

  text(text: string): void {
    this.unencoded += text;
    if (this.unencoded.length >= TEXT_BATCH_CHARACTERS) this.encodeText();
  }

  /** What has been collected. It is good until the next write. */
  peek(): Uint8Array {
    this.encodeText();
    return new Uint8Array(this.buffer.buffer, 0, this.length);
  }

  take(): Uint8Array {
    const taken = this.peek().slice();
    this.length = 0;
    return taken;
  }

  private encodeText(): void {
    this.reserve(3 * this.unencoded.length);
    this.length += this.buffer.write(this.unencoded, this.length);
    this.unencoded = '';
  }

  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const larger = Buffer.allocUnsafeSlow(2 * (this.length + count));
    this.buffer.copy(larger, 0, 0, this.length);
    this.buffer = larger;
  }
}
