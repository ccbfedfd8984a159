// The test sequences of ITU-T O.150: x^9 + x^5 + 1, x^11 + x^9 + 1 and, inverted, x^15 + x^14 + 1.
import type { PrbsPattern } from '../../../src-shared/tester/tools.ts';

const SEQUENCES: Record<PrbsPattern, { tap: number; inversion: 0 | 1 }> = {
  9: { tap: 5, inversion: 0 },
  11: { tap: 9, inversion: 0 },
  15: { tap: 14, inversion: 1 },
};

export class Prbs {
  /** The next bit is the lowest. It starts as all ones. */
  private register: number;

  constructor(private readonly stages: PrbsPattern) {
    this.register = 2 ** stages - 1;
  }

  /** The first bit of each byte is its lowest, as on the line. */
  nextBytes(length: number): Uint8Array {
    const { stages } = this;
    const { tap, inversion } = SEQUENCES[stages];
    const bytes = new Uint8Array(length);
    for (let bit = 0; bit < length * 8; bit++) {
      const { register } = this;
      bytes[bit >> 3]! |= ((register & 1) ^ inversion) << (bit & 7);
      this.register = (register >> 1) | (((register ^ (register >> (stages - tap))) & 1) << (stages - 1));
    }
    return bytes;
  }
}
