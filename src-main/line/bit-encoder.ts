// Frames to the bits of a synchronous line, packed first bit lowest.
import { allocateBytes } from '../../src-shared/base/bytes.ts';
import type { LineEncoding } from '../../src-shared/frame/record.ts';
import { type OutgoingFrame, fcsToSend } from './outgoing-frame.ts';

export interface LineBits {
  /** The level of each bit, starting from a line at mark (1). */
  levels: Uint8Array;
  bitCount: number;
  /** For each frame, how many bits have gone once its closing flag or abort has. */
  frameEnds: number[];
}

const FLAG = 0x7e;
const ABORT = 0xff;
/** A zero and seven ones. */
const GO_AHEAD = 0xfe;
/** An opening and a closing flag, and the FCS. */
const OVERHEAD_BYTES = 4;

/** By ones sent so far and byte: the bits to send (0-9), how many they are (12-15), and the ones they end in (16-18). */
const STUFFED = new Int32Array(5 * 256).map((_, index) => {
  let ones = index >> 8;
  let bits = 0;
  let count = 0;
  for (let position = 0; position < 8; position++) {
    const bit = (index >> position) & 1;
    bits |= bit << count++;
    ones = bit ? ones + 1 : 0;
    if (ones === 5) {
      count++;
      ones = 0;
    }
  }
  return bits | (count << 12) | (ones << 16);
});

/** The NRZI levels of a byte on a line that was at 0: a zero changes the level and a one keeps it. */
const NRZI_LEVELS = new Uint8Array(256).map((_, byte) => {
  let levels = 0;
  let level = 0;
  for (let position = 0; position < 8; position++) {
    level ^= ~(byte >> position) & 1;
    levels |= level << position;
  }
  return levels;
});

class BitWriter {
  bitCount = 0;
  private ones = 0;

  constructor(readonly packed: Uint8Array) {}

  /** Eight bits as they are, which is what sets flags and aborts apart from data. */
  pattern(byte: number): void {
    const shifted = byte << (this.bitCount & 7);
    this.packed[this.bitCount >> 3]! |= shifted;
    this.packed[(this.bitCount >> 3) + 1] = shifted >> 8;
    this.bitCount += 8;
    this.ones = 0;
  }

  /** Bytes with a zero inserted after every five ones. */
  data(bytes: Uint8Array): void {
    const { packed } = this;
    let { ones } = this;
    let index = this.bitCount >> 3;
    let spareCount = this.bitCount & 7;
    let spare = packed[index]!;
    for (let i = 0; i < bytes.length; i++) {
      const stuffed = STUFFED[(ones << 8) | bytes[i]!]!;
      ones = stuffed >> 16;
      spare |= (stuffed & 0x3ff) << spareCount;
      spareCount += (stuffed >> 12) & 0xf;
      // A byte fills one of the line's, and now and then a second.
      packed[index++] = spare;
      spare >>= 8;
      spareCount -= 8;
      if (spareCount < 8) continue;
      packed[index++] = spare;
      spare >>= 8;
      spareCount -= 8;
    }
    packed[index] = spare;
    this.bitCount = index * 8 + spareCount;
    this.ones = ones;
  }
}

/** Frames back to back. One flag closes a frame and opens the next. */
export function encodeBits(frames: readonly OutgoingFrame[], encoding: LineEncoding, goAhead = false): LineBits {
  const plainBytes = frames.reduce((total, frame) => total + frame.bytes.length + OVERHEAD_BYTES, 0);
  // Zero insertion adds a fifth at most; the go-ahead and the writer's last, partial byte take the rest.
  const writer = new BitWriter(allocateBytes(Math.ceil(plainBytes * 1.2) + 2));
  const frameEnds = frames.map((frame, index) => {
    if (index === 0 || frames[index - 1]!.abort) writer.pattern(FLAG);
    writer.data(frame.bytes);
    if (!frame.abort) {
      const fcs = fcsToSend(frame);
      writer.data(Uint8Array.of(fcs, fcs >> 8));
    }
    writer.pattern(frame.abort ? ABORT : FLAG);
    return writer.bitCount;
  });
  if (goAhead) writer.pattern(GO_AHEAD);
  const levels = writer.packed.subarray(0, Math.ceil(writer.bitCount / 8));
  if (encoding === 'nrzi') encodeNrzi(levels);
  return { levels, bitCount: writer.bitCount, frameEnds };
}

function encodeNrzi(bits: Uint8Array): void {
  let level = 1;
  for (let i = 0; i < bits.length; i++) {
    const levels = NRZI_LEVELS[bits[i]!]! ^ (-level & 0xff);
    bits[i] = levels;
    level = levels >> 7;
  }
}
