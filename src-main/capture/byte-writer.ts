const INITIAL_BYTES = 64 * 1024;
/** Text is joined up to this many characters before it is encoded, since each encoding has a fixed cost. */
const TEXT_BATCH_CHARACTERS = 16 * 1024;
const POWERS_OF_TEN = Array.from({ length: 20 }, (_, power) => 10 ** power);

/** Collects output, little-endian, until somebody takes it. A writer that takes `text` takes nothing else. */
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

  /** A whole number in ASCII, with `filler` before it up to the width. */
  digits(value: number, width: number, filler: number): void {
    let size = width;
    while (value >= POWERS_OF_TEN[size]!) size++;
    this.reserve(size);
    const { buffer, length: start } = this;
    let at = (this.length += size);
    do {
      const rest = Math.floor(value / 10);
      buffer[--at] = 0x30 + value - 10 * rest;
      value = rest;
    } while (value > 0);
    while (at > start) buffer[--at] = filler;
  }

  /** Text among bytes. */
  textNow(text: string): void {
    this.reserve(3 * text.length);
    this.length += this.buffer.write(text, this.length);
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
    this.textNow(this.unencoded);
    this.unencoded = '';
  }

  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const larger = Buffer.allocUnsafeSlow(2 * (this.length + count));
    this.buffer.copy(larger, 0, 0, this.length);
    this.buffer = larger;
  }
}
