import { describe, expect, test } from 'vitest';
import { SeededRandom } from '../../src-shared/base/random.ts';
import { packed } from '../line/support.ts';
import { FLAG_BITS, FOUR, frameBits, inverted, nrzi, withFcs } from './frames.ts';
import { escaped } from './hex-logs.ts';
import { read } from './read.ts';

const BITS = `111${FOUR.map((hex) => frameBits(hex)).join('11111111111')}1111`;
const GOOD = { hex: FOUR, states: Array(4).fill('good') };

describe.each([
  ['NRZ', BITS, 'nrz'],
  ['inverted NRZ', inverted(BITS), 'nrz'],
  ['NRZI', nrzi(BITS), 'nrzi'],
  ['NRZI', inverted(nrzi(BITS)), 'nrzi'],
])('%s', (name, bits, encoding) => {
  test('as text, however it is laid out', () => {
    const layouts = [
      bits,
      bits.replace(/.{8}/g, '$& '),
      bits.replace(/./g, '$&\r\n'),
      `# line 3\n[${[...bits].join(', ')}]`,
    ];
    for (const text of layouts) {
      const result = read(text, { pieceBytes: 7 });
      expect(result).toMatchObject({ ...GOOD, settings: { from: 'bits', encoding } });
      expect(result.guesses).toContain(name);
    }
  });

  test('packed', () => {
    expect(read(packed(bits).levels, { pieceBytes: 1 })).toMatchObject({
      ...GOOD,
      settings: { from: 'raw', encoding },
    });
  });
});

test('flags that share a zero', () => {
  expect(read('011111101111110 10000011110010011110010001011110 011111101111110')).toMatchObject({
    hex: ['c193'],
    states: ['good'],
  });
});

test('the rate gives the times', () => {
  expect(read(frameBits('c193'), { rateBps: 1000 }).records).toMatchObject([
    { kind: 'port', rateBps: 1000 },
    { timeUs: 48_000 },
  ]);
  expect(read(frameBits('c193')).note).toContain('times assume 9,600 bit/s');
});

test('the coding is found after a long idle, and on one endless line', () => {
  const bits = nrzi(FLAG_BITS.repeat(150_000) + BITS);
  expect(read(bits)).toMatchObject(GOOD);
  expect(read(packed(bits).levels)).toMatchObject(GOOD);
  expect(read(Buffer.concat([Buffer.alloc(300_000, 0x7e), packed(FLAG_BITS + frameBits('c193')).levels])).hex).toEqual([
    'c193',
  ]);
});

test('a lone frame with a bad FCS is shown, and so is a wrong --encoding', () => {
  expect(read(frameBits('c193', 'c193277b'))).toMatchObject({ hex: ['c193'], states: ['bad'] });
  expect(read(BITS, { encoding: 'nrzi', from: 'bits' }).note).toMatch(/no frame has a good FCS as NRZI.*NRZ/);
});

test('--fcs no keeps the last two bytes', () => {
  expect(read(frameBits('c193') + frameBits('c173', 'c173'), { fcs: false })).toMatchObject({
    hex: ['c193277a', 'c173'],
    states: ['absent', 'absent'],
  });
});

test('a frame that the recording ends in is not called aborted', () => {
  expect(read(BITS.slice(0, -25))).toMatchObject({
    hex: FOUR.slice(0, 3),
    note: expect.stringContaining('ends inside a frame'),
  });
});

test('noise is no capture (seeds 1 to 5)', () => {
  for (let seed = 1; seed <= 5; seed++) expect(() => read(new SeededRandom(seed).bytes(300_000))).toThrow('--from');
  expect(() => read('1'.repeat(1000))).toThrow('holds no frame');
});

test('the bytes of a start/stop line are not taken for bits', () => {
  const bytes = Buffer.from(FOUR.map((hex) => `7e${escaped(withFcs(hex))}7e`).join(''), 'hex');
  expect(read(bytes)).toMatchObject({ ...GOOD, settings: { from: 'async' } });
});
