// Damages a valid input in the ways that break parsers: lengths, counts, nesting, cuts and repeats.

const MAX_INPUT_BYTES = 64 * 1024;
const EDGE_BYTES = [0, 1, 0x7d, 0x7e, 0x7f, 0x80, 0xfe, 0xff];
const EDGE_WORDS = [
  0, 1, 3, 12, 0x7fff, 0xffff, 0x1_0000, 0x4_0001, 0x7fff_ffff, 0x8000_0000, 0xffff_fffa, 0xffff_ffff,
];
const EDGE_NUMBERS = [
  '0',
  '-1',
  '255',
  '256',
  '65536',
  '4294967296',
  '9007199254740993',
  '1e309',
  '1e-320',
  '0.5',
  'NaN',
  '0x',
  '',
];
const TOKENS = [
  ...'\n\r\t "\'\\()[]{}<>,;:=#*?&|!%$.-\0\ufeff\u202e\u{1f4a9}',
  '__proto__',
  'constructor',
  'null',
  '/*',
  '//',
  '\\x',
];

const spliced = (bytes, at, count, insert = []) =>
  Buffer.concat([bytes.subarray(0, at), Buffer.from(insert), bytes.subarray(at + count)]);

/** Each takes the bytes, a place in them, the generator and the other seeds. */
const MUTATIONS = [
  (bytes, at, random) => spliced(bytes, at, 1, [bytes[at] ^ (1 << random.integer(0, 7))]),
  (bytes, at, random) => spliced(bytes, at, 1, [random.integer(0, 255)]),
  (bytes, at, random) => spliced(bytes, at, random.integer(0, 1), [random.pick(EDGE_BYTES)]),
  (bytes, at, random) => spliced(bytes, at, random.integer(1, 16)),
  (bytes, at, random) => spliced(bytes, at, 0, random.bytes(random.integer(1, 8))),
  (bytes, at, random) => spliced(bytes, at, random.integer(0, 1), random.pick(TOKENS)),
  (bytes, at) => bytes.subarray(0, at),
  function edgeWord(bytes, at, random) {
    const word = Buffer.from(Uint32Array.of(random.pick(EDGE_WORDS)).buffer).subarray(0, random.pick([2, 4]));
    return spliced(bytes, at & ~1, word.length, random.chance(0.7) ? word : word.reverse());
  },
  function edgeNumber(bytes, at, random) {
    const number = /\d+/.exec(bytes.toString('latin1', at, at + 200));
    return number ? spliced(bytes, at + number.index, number[0].length, random.pick(EDGE_NUMBERS)) : bytes;
  },
  function repeat(bytes, at, random) {
    const piece = bytes.subarray(at, at + random.pick([1, 1, 2, 3, 8, 40]));
    const times = random.chance(0.03) ? random.integer(100, 5000) : random.integer(1, 8);
    return spliced(bytes, at, 0, Buffer.concat(Array(times).fill(piece)));
  },
  function crossOver(bytes, at, random, seeds) {
    const other = random.pick(seeds);
    const from = random.integer(0, other.length);
    return spliced(bytes, at, random.integer(0, 40), other.subarray(from, from + random.integer(1, 200)));
  },
];

export function mutated(seeds, random) {
  let bytes = random.pick(seeds);
  for (let count = random.pick([1, 1, 2, 3, 4, 8]); count > 0; count--) {
    // Headers are where one byte does the most.
    const at = random.integer(0, random.chance(0.25) ? Math.min(100, bytes.length) : bytes.length);
    bytes = random.pick(MUTATIONS)(bytes, at, random, seeds).subarray(0, MAX_INPUT_BYTES);
  }
  return bytes;
}
