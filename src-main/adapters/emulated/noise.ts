import { SeededRandom } from '../../../src-shared/base/random.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import type { LineBits } from '../../line/bit-encoder.ts';

/** Everything random about a cable, from one seed. */
export class Noise {
  private readonly random: SeededRandom;
  private cleanBits: number;

  constructor(
    readonly bitErrorRate = 0,
    seed = 1,
  ) {
    if (!(bitErrorRate >= 0 && bitErrorRate <= 1)) {
      throw new UserError(`a bit error rate must be from 0 to 1, such as 1e-5, not ${bitErrorRate}`);
    }
    this.random = new SeededRandom(seed);
    this.cleanBits = this.drawCleanBits();
  }

  flipBits({ levels, bitCount }: LineBits): void {
    let bit = this.cleanBits;
    for (; bit < bitCount; bit += 1 + this.drawCleanBits()) levels[bit >> 3]! ^= 1 << (bit & 7);
    this.cleanBits = bit - bitCount;
  }

  /** What a receiver makes of two senders at once. */
  garble(bitCount: number): Uint8Array {
    return this.random.bytes(Math.ceil(bitCount / 8));
  }

  /** The gap to the next error is geometric, so one draw stands for a draw at every bit. */
  private drawCleanBits(): number {
    if (this.bitErrorRate === 0) return Infinity;
    return Math.floor(Math.log(1 - this.random.next()) / Math.log1p(-this.bitErrorRate));
  }
}
