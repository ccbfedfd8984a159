import { TextBytes } from '../../src-shared/base/text-bytes.ts';

const INITIAL_BYTES = 64 * 1024;

/** Collects output, as text or little-endian, until somebody takes it. */
export class ByteWriter extends TextBytes {
  constructor() {
    super(INITIAL_BYTES);
  }

  uint32(value: number): void {
    this.reserve(4);
    this.setUint32(this.length, value);
    this.length += 4;
  }

  setUint32(offset: number, value: number): void {
    this.view.setUint32(offset, value, true);
  }

  bytes(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
  }

  zeros(count: number): void {
    for (let i = 0; i < count; i++) this.byte(0);
  }

  /** What has been collected. It is good until the next write. */
  peek(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  take(): Uint8Array {
    const taken = this.buffer.slice(0, this.length);
    this.length = 0;
    return taken;
  }
}
