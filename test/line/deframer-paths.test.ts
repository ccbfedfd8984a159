import { expect, test } from 'vitest';
import { BitDeframer } from '../../src-main/line/bit-deframer.ts';
import { toHex } from '../../src-shared/base/hex.ts';
import { SeededRandom } from '../../src-shared/base/random.ts';

const SEED = 1;
/** Runs of five ones make inserted zeros, often several to a word; six make a flag, and more an abort. */
const RUNS = [0, 1, 2, 3, 4, 5].flatMap((ones) => Array(ones === 5 ? 60 : 12).fill(ones)).concat(6, 6, 6, 7, 20);

test.each(['nrz', 'nrzi'])(`%s noise gives the same frames at once as bit by bit (seed ${SEED})`, (encoding) => {
  const random = new SeededRandom(SEED);
  const bits = Array.from({ length: 60_000 }, () => [...Array(random.pick(RUNS)).fill(1), 0]).flat();
  const levels = new Uint8Array(Math.ceil(bits.length / 8));
  let level = 1;
  bits.forEach((bit, i) => (levels[i >> 3] |= (level = encoding === 'nrz' ? bit : level ^ bit ^ 1) << (i & 7)));

  function framesOf(pieceBits) {
    const frames = [];
    const deframer = new BitDeframer(encoding, ({ bytes, fcs, damage }, endBit) =>
      frames.push([toHex(bytes), fcs, damage, endBit].join()),
    );
    for (let at = 0; at < bits.length; at += pieceBits)
      deframer.push(levels, at, Math.min(bits.length, at + pieceBits));
    return frames;
  }
  const slowly = framesOf(1);
  expect(slowly.length).toBeGreaterThan(1000);
  for (const pieceBits of [8, 301, bits.length]) expect(framesOf(pieceBits)).toEqual(slowly);
});
