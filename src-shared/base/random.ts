/** A small seeded generator (xorshift over a scrambled seed), so that one number replays a run. Not for secrets. */
export class SeededRandom {
  private state: number;

  constructor(seed: number) {
    this.state = scramble(seed + 0x9e3779b9) || 1;
  }

  /** From 0 up to, but not including, 1. */
  next(): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (scramble(this.state) >>> 0) / 2 ** 32;
  }

  /** Both ends included. */
  integer(lowest: number, highest: number): number {
    return lowest + Math.floor(this.next() * (highest - lowest + 1));
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.integer(0, choices.length - 1)]!;
  }

  bytes(length: number): Uint8Array {
    return new Uint8Array(length).map(() => this.integer(0, 255));
  }
}

/** Spreads every input bit over the result, so that neighbouring seeds give unrelated runs. */
function scramble(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return value ^ (value >>> 16);
}
