// The bits of a synchronous line to frames.
//
// Every bit is taken for data until it proves to be something else, so the start of a flag is collected too, and taken
// off when the flag completes. `stepBit` is the whole rule. Inside a frame, three bytes at a time just lose their
// inserted zeros. A table of eight steps covers any other byte in which no flag or abort completes, and the few that
// are left go bit by bit.
import { copyBytes, viewOf } from '../../src-shared/base/bytes.ts';
import { FCS_RESIDUE, FCS_SIZE, fcsRegister } from '../../src-shared/frame/fcs.ts';
import {
  type LineEncoding,
  type LineFrame,
  MAX_FRAME_BYTES,
  MIN_FRAME_BYTES,
  frameWithFcs,
} from '../../src-shared/frame/record.ts';
import { abortedFrame } from './outgoing-frame.ts';

/** A state is the length of the current run of ones, up to 7, and whether the zero before it was collected. */
const ONES = 0b0111;
const AFTER_DATA_ZERO = 0b1000;
const STATE = ONES | AFTER_DATA_ZERO;
const IDLE = 7;

/** A step is the next state, and at most one of these. */
const IS_DATA = 0x10;
const ENDS_FLAG = 0x20;
const ENDS_ABORT = 0x40;

function stepBit(state: number, bit: number): number {
  const ones = state & ONES;
  if (bit === 0) return ones < 5 ? AFTER_DATA_ZERO | IS_DATA : ones === 6 ? ENDS_FLAG : 0;
  if (ones < 5) return (state + 1) | IS_DATA;
  return ones === 5 ? state + 1 : ones === 6 ? IDLE | ENDS_ABORT : IDLE;
}

const NOT_PLAIN = -1;

/** By state and byte: the data bits (0-7), the next state (8-11) and the number of data bits (12-15). */
const BYTE_STEPS = new Int32Array(16 * 256);

function byteStep(index: number): number {
  let state = index >> 8;
  let data = 0;
  let count = 0;
  for (let position = 0; position < 8; position++) {
    const bit = (index >> position) & 1;
    const step = stepBit(state, bit);
    if (step & (ENDS_FLAG | ENDS_ABORT)) return NOT_PLAIN;
    if (step & IS_DATA) data |= bit << count++;
    state = step & STATE;
  }
  return data | (state << 8) | (count << 12);
}

const OVERLONG_BYTES = MAX_FRAME_BYTES + FCS_SIZE + 1;
/** Frames are views of a shared block: an array for each would cost more than deframing it. A kept frame keeps its block. */
const BLOCK_BYTES = 8192;
const UNKNOWN_LEVEL = -1;
/** With the five bits before it, or the spare bits before its data, a word still fits a 32-bit integer. */
const WORD_BITS = 24;
/** Fewer are not worth making a view for. */
const LEAST_BITS_FOR_WORDS = 256;
const WORD = 2 ** WORD_BITS - 1;

/** Takes out the bit at the lowest place in `places`, if there is one. */
function withoutLowest(bits: number, places: number): number {
  const below = (places - 1) & ~places;
  return (bits & below) | ((bits >> 1) & ~below);
}

/** Takes a frame with a good FCS, as the bytes before that. They last until the deframer's next push. */
export type BorrowFrame = (block: Uint8Array, start: number, end: number, endBit: number) => void;

export class BitDeframer {
  /** How many bits have been pushed. */
  position = 0;
  private readonly nrzi: boolean;
  private level = UNKNOWN_LEVEL;
  private state = IDLE;
  private hunting = true;
  private block: Uint8Array = new Uint8Array(BLOCK_BYTES);
  private blockView = viewOf(this.block);
  /** The whole bytes of the open frame, in `block`. */
  private start = 0;
  private end = 0;
  /** The bits collected after those. */
  private spare = 0;
  private spareCount = 0;

  /**
   * `endBit` is the position just after the frame's closing flag or abort. `onFrame` must not push. With `borrow`, it
   * gets only the damaged frames, and the good ones take no memory of their own.
   */
  constructor(
    encoding: LineEncoding,
    private readonly onFrame: (frame: LineFrame, endBit: number) => void,
    private readonly borrow?: BorrowFrame,
  ) {
    this.nrzi = encoding === 'nrzi';
    // Most commands never deframe, and need not wait for the table as they start.
    if (BYTE_STEPS[0] === 0) BYTE_STEPS.set(BYTE_STEPS.map((_, index) => byteStep(index)));
  }

  /** At least a byte of a frame has arrived, but not its end. */
  get midFrame(): boolean {
    return !this.hunting && this.end > this.start;
  }

  /** Takes line levels packed first bit lowest, in pieces of any size. */
  push(levels: Uint8Array, startBit = 0, endBit = levels.length * 8): void {
    const endByte = Math.floor(endBit / 8);
    if (this.borrow) this.reuseBlock(levels.length);
    const view = endBit - startBit > LEAST_BITS_FOR_WORDS ? viewOf(levels) : undefined;
    for (let bit = startBit; bit < endBit;) {
      let index = Math.floor(bit / 8);
      const firstShift = bit - index * 8;
      if (firstShift === 0 && this.level !== UNKNOWN_LEVEL) {
        if (view && (this.state & ONES) <= 5) index = this.takeWords(view, index, endByte);
        index = this.takePlainBytes(levels, index, endByte);
      }
      const endShift = Math.min(8, endBit - index * 8);
      if (endShift > 0) this.takeBits(levels[index]! >> firstShift, endShift - firstShift);
      bit = index * 8 + 8;
    }
  }

  /** The bits stopped coming. Any open frame is reported as aborted. */
  interrupt(): void {
    this.abort();
    this.state = IDLE;
    this.level = UNKNOWN_LEVEL;
  }

  /** How far the levels can be taken without a look at the room in the block or the length of the frame. */
  private stopFor(from: number, to: number): number {
    return Math.min(to, from + Math.min(this.block.length, this.start + OVERLONG_BYTES) - this.end - 1);
  }

  /** Goes on until six ones come in a row, and returns the index of the first byte that it left. */
  private takeWords(levels: DataView, from: number, to: number): number {
    const { blockView, nrzi } = this;
    let { level, end, spare, spareCount } = this;
    let fiveBefore = (0x3e0 >> (this.state & ONES)) & 0x1f;
    let lastInserted = 0;
    let index = from;
    // Four bytes are read and written, of which three count.
    for (const stop = this.stopFor(from, to) - 3; index < stop; index += 3) {
      const word = levels.getInt32(index, true) & WORD;
      let bits = nrzi ? ~(word ^ ((word << 1) | level)) & WORD : word;
      const run = (bits << 5) | fiveBefore;
      const pairs = run & (run >> 1);
      let afterFiveOnes = pairs & (pairs >> 2) & (run >> 4) & WORD;
      if ((afterFiveOnes & bits) !== 0) break;
      level = word >> (WORD_BITS - 1);
      fiveBefore = run >> WORD_BITS;
      lastInserted = afterFiveOnes;
      let count = WORD_BITS;
      // A word seldom has two inserted zeros, and none takes the same path as one, so this branch is foreseeable.
      do {
        bits = withoutLowest(bits, afterFiveOnes);
        count -= (0 - afterFiveOnes) >>> 31;
        afterFiveOnes = (afterFiveOnes & (afterFiveOnes - 1)) >> 1;
      } while (afterFiveOnes !== 0);
      spare |= bits << spareCount;
      spareCount += count;
      blockView.setInt32(end, spare, true);
      end += spareCount >> 3;
      spare >>= spareCount & ~7;
      spareCount &= 7;
    }
    if (index === from) return from;
    const ones = Math.clz32(~(fiveBefore << 27));
    const isAfterInsertedZero = (lastInserted >> (WORD_BITS - 1 - ones)) & 1;
    this.position += (index - from) * 8;
    this.state = ones | (isAfterInsertedZero ? 0 : AFTER_DATA_ZERO);
    this.level = level;
    this.end = end;
    this.spare = spare;
    this.spareCount = spareCount;
    return index;
  }

  /** Returns the index of the first byte that it left. */
  private takePlainBytes(levels: Uint8Array, from: number, to: number): number {
    const { block, nrzi } = this;
    let { level, end, spare, spareCount } = this;
    let row = this.state << 8;
    const stop = this.stopFor(from, to);
    let index = from;
    for (; index < stop; index++) {
      const byte = levels[index]!;
      const step = BYTE_STEPS[row | (nrzi ? ~(byte ^ ((byte << 1) | level)) & 0xff : byte)]!;
      if (step === NOT_PLAIN) break;
      level = byte >> 7;
      row = step & 0xf00;
      spare |= (step & 0xff) << spareCount;
      spareCount += step >> 12;
      // Without a branch: the store counts only once it holds a whole byte.
      block[end] = spare;
      end += spareCount >> 3;
      spare >>= spareCount & 8;
      spareCount &= 7;
    }
    this.position += (index - from) * 8;
    this.state = row >> 8;
    this.level = level;
    this.end = end;
    this.spare = spare;
    this.spareCount = spareCount;
    return index;
  }

  private takeBits(levels: number, count: number): void {
    // The first NRZI bit cannot be known. Taking it for a zero keeps a flag that starts there.
    if (this.level === UNKNOWN_LEVEL) this.level = ~levels & 1;
    let bits = this.nrzi ? ~(levels ^ ((levels << 1) | this.level)) : levels;
    this.level = (levels >> (count - 1)) & 1;
    for (; count > 0; count--, bits >>= 1) {
      const step = stepBit(this.state, bits & 1);
      this.position++;
      if (step & IS_DATA) this.collect(bits & 1);
      else if (step & ENDS_FLAG) this.close(this.state & AFTER_DATA_ZERO ? 6 : 5);
      else if (step & ENDS_ABORT) this.abort();
      this.state = step & STATE;
    }
  }

  private collect(bit: number): void {
    this.spare |= bit << this.spareCount++;
    if (this.spareCount < 8) return;
    this.block[this.end++] = this.spare;
    this.spare = this.spareCount = 0;
    if (this.hunting) this.end = this.start;
    if (this.end - this.start >= OVERLONG_BYTES) {
      this.finish({ bytes: this.collected(MAX_FRAME_BYTES), fcs: 'absent', damage: 'overlong' });
      this.hunting = true;
    }
    if (this.end === this.block.length) this.moveTo(new Uint8Array(BLOCK_BYTES + 2 * (this.end - this.start)));
  }

  private close(flagBitsCollected: number): void {
    const bitCount = (this.end - this.start) * 8 + this.spareCount - flagBitsCollected;
    if (this.hunting || bitCount < 8) this.finish();
    else if (bitCount % 8 !== 0) this.finish(unalignedFrame(this.collected(bitCount >> 3)));
    else if (!this.lend(bitCount >> 3)) this.finish(frameWithFcs(this.block, this.start, this.start + (bitCount >> 3)));
    this.hunting = false;
  }

  private lend(length: number): boolean {
    const { block, start, borrow } = this;
    if (!borrow || length < MIN_FRAME_BYTES + FCS_SIZE || fcsRegister(block, start, start + length) !== FCS_RESIDUE)
      return false;
    this.spare = this.spareCount = 0;
    this.start = this.end;
    borrow(block, start, start + length - FCS_SIZE, this.position);
    return true;
  }

  private abort(): void {
    this.finish(this.midFrame ? abortedFrame(this.collected(this.end - this.start)) : undefined);
    this.hunting = true;
  }

  private collected(length: number): Uint8Array {
    return this.block.subarray(this.start, this.start + length);
  }

  private finish(frame?: LineFrame): void {
    this.spare = this.spareCount = 0;
    if (frame) this.start = this.end;
    else this.end = this.start;
    if (frame) this.onFrame(this.borrow ? { ...frame, bytes: copyBytes(frame.bytes) } : frame, this.position);
  }

  private reuseBlock(comingBytes: number): void {
    const needed = this.end - this.start + comingBytes + BLOCK_BYTES;
    this.moveTo(needed <= this.block.length ? this.block : new Uint8Array(needed + BLOCK_BYTES));
  }

  /** Starts a block with the open frame. */
  private moveTo(block: Uint8Array): void {
    const open = this.block.subarray(this.start, this.end);
    this.block = block;
    this.blockView = viewOf(block);
    this.block.set(open);
    this.start = 0;
    this.end = open.length;
  }
}

/** Keeps the whole bytes. A bit error that makes or hides an inserted zero leads here, so the FCS counts as bad. */
function unalignedFrame(received: Uint8Array): LineFrame {
  const { bytes, damage } = frameWithFcs(received);
  return damage ? { bytes, fcs: 'absent', damage } : { bytes, fcs: 'bad', damage: 'unaligned' };
}
