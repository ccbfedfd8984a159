import { TextBytes } from '../../src-shared/base/text-bytes.ts';

const INITIAL_BYTES = 64 * 1024;
const HEX = '0123456789abcdef';
/** The two digits of each byte, the first lowest. */
const HEX_PAIRS = new Uint16Array(256).map((_, byte) => HEX.charCodeAt(byte >> 4) | (HEX.charCodeAt(byte & 0xf) << 8));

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

  setByte(offset: number, value: number): void {
    this.buffer[offset] = value;
  }

  /** `c193`. */
  hex(bytes: Uint8Array): void {
    this.reserve(2 * bytes.length);
    const { view, length: start } = this;
    for (let i = 0; i < bytes.length; i++) view.setUint16(start + 2 * i, HEX_PAIRS[bytes[i]!]!, true);
    this.length += 2 * bytes.length;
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
