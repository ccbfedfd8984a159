// A loop port's transmitter and receiver. Unlike those on a wire, they work one bit at a time.
import type { LineEncoding, LineFrame } from '../../../src-shared/frame/record.ts';
import { BitDeframer } from '../../line/bit-deframer.ts';
import { type LineBits, encodeBits } from '../../line/bit-encoder.ts';
import type { OutgoingFrame } from '../../line/outgoing-frame.ts';
import type { Attached } from './attachment.ts';
import type { Cable } from './cables.ts';
import { IDLE_BITS } from './ring.ts';

const LEVELS = [Uint8Array.of(0), Uint8Array.of(1)] as const;

export class BitTransmitter {
  private bits: LineBits | undefined;
  /** The next bit to go, once it has begun. */
  private position: number | undefined;
  private framesGone = 0;
  private level = 1;

  constructor(
    private readonly port: Attached,
    private readonly cable: Cable,
  ) {}

  get sending(): boolean {
    return this.position !== undefined;
  }

  load(frames: readonly OutgoingFrame[], goAhead?: boolean): void {
    this.bits = encodeBits(frames, 'nrz', goAhead);
    this.cable.noise.flipBits(this.bits);
    this.framesGone = 0;
  }

  /** Does nothing unless a burst is loaded and waiting. */
  begin(fromBit: number): void {
    if (this.bits) this.position ??= fromBit;
  }

  cut(): void {
    this.bits = this.position = undefined;
  }

  /** The level for its own next bit, or for this one if it is not sending. */
  drive(otherwise: number): number {
    const bit = this.bits && this.position !== undefined ? this.take(this.bits, this.position) : otherwise;
    return (this.level = this.port.settings.encoding === 'nrzi' ? this.level ^ bit ^ 1 : bit);
  }

  private take({ levels, bitCount, frameEnds }: LineBits, position: number): number {
    this.position = position + 1;
    if (this.position === frameEnds[this.framesGone]) {
      this.framesGone++;
      this.port.frameLeft(this.cable.ring.nowMs);
    }
    if (this.position === bitCount) {
      this.cut();
      this.port.burstLeft();
    }
    return (levels[position >> 3]! >> (position & 7)) & 1;
  }
}

export class BitReceiver {
  /** The ones since the last zero. */
  ones = IDLE_BITS;
  private readonly deframer: BitDeframer;
  private level = 1;

  constructor(
    private readonly encoding: LineEncoding,
    onFrame: (frame: LineFrame) => void,
  ) {
    this.deframer = new BitDeframer('nrz', onFrame);
  }

  get midFrame(): boolean {
    return this.deframer.midFrame;
  }

  /** Returns the bit that the level stands for. */
  take(level: number): number {
    const bit = this.encoding === 'nrzi' ? level ^ this.level ^ 1 : level;
    this.level = level;
    this.ones = bit ? this.ones + 1 : 0;
    this.deframer.push(LEVELS[bit]!, 0, 1);
    return bit;
  }
}
