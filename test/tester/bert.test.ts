import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { bert } from '../../src-main/tester/bert/bert.ts';
import { loopbackTest } from '../../src-main/tester/bert/loopback.ts';
import { Prbs } from '../../src-main/tester/bert/prbs.ts';
import { toHex } from '../../src-shared/base/hex.ts';
import { portConfig } from '../../src-shared/config/model.ts';
import { lab } from '../mux/lab.ts';
import { scratchFolder } from '../support/commands.ts';
import { lacks } from '../support/needs.ts';
import { VirtualClock } from '../support/virtual-clock.ts';
import { inject, scriptedAdapter, settle } from './support.ts';

const lineOrder = (bytes) =>
  Array.from(bytes, (byte) => [...byte.toString(2).padStart(8, '0')].reverse().join('')).join('');

describe('the sequences', () => {
  test('2^9-1 starts as the Bluetooth test payload does', () => {
    expect(toHex(new Prbs(9).nextBytes(16))).toBe('ffc1fbe84c90728be7b3518963ab2323');
  });

  test.each([
    [9, 8],
    [11, 10],
    [15, 15],
  ])('2^%i-1 has that period, and at most %i zeros in a row', (n, zeros) => {
    const period = 2 ** n - 1;
    const bits = lineOrder(new Prbs(n).nextBytes(period));
    expect(bits.indexOf(bits.slice(0, n), 1)).toBe(period);
    expect([bits.includes('0'.repeat(zeros)), bits.includes('0'.repeat(zeros + 1))]).toEqual([true, false]);
  });

  test.skipIf(lacks('gcc', 'spandsp'))("each is spandsp's, for a whole period", () => {
    const peer = join(scratchFolder(), 'peer');
    execFileSync('gcc', [join(import.meta.dirname, 'prbs-peer.c'), '-o', peer, '-lspandsp']);
    for (const n of [9, 11, 15]) {
      const theirs = execFileSync(peer, [String(n), String(2 ** n - 1)], { encoding: 'utf8' });
      expect(theirs).toHaveLength(2 ** n - 1);
      expect(lineOrder(new Prbs(n).nextBytes(2 ** (n - 2))).includes(theirs), `2^${n}-1`).toBe(true);
    }
  });
});

describe('a BERT on an emulated line', () => {
  async function toSecondary(options, prepare = () => {}, encoding = 'nrz') {
    const rig = await lab({ ports: ['0:0', '0:1'].map((name) => portConfig(name, { rateBps: 256_000, encoding })) });
    await rig.enable(11);
    prepare(rig);
    const { mux, clock } = rig;
    return settle(clock, bert(mux.portTools('0:0').lend('a BERT'), { target: 0x41, t1Ms: 20, ...options }, { clock }));
  }

  test('finds no errors on a clean one, and times the round trip', async () => {
    const result = await toSecondary({ durationS: 2 });
    expect(result).toMatchObject({ good: result.frames, bitErrors: 0, bitErrorRate: 0, erroredSeconds: 0 });
    expect(result.seconds).toBeCloseTo(2, 1);
    // Twice 134 bytes and their inserted zeros, at 32 bytes a millisecond.
    expect(result.roundTripMs.mean).toBeCloseTo(8.5, 0);
    expect(result.bitErrorRateRange[1] * result.bits).toBeCloseTo(3.84, 1);
  });

  test.each([
    [1e-4, 'nrz', 256, 1500],
    [1e-3, 'nrz', 128, 1000],
    [1e-3, 'nrzi', 128, 1000],
    [1e-2, 'nrz', 8, 1500],
  ])('finds a rate of %f in %s (seed 1)', async (rate, encoding, frameBytes, frames) => {
    const noisy = ({ cables }) => cables.cable('card0-ports0-1').setBitErrorRate(rate, 1);
    const result = await toSecondary({ frames, frameBytes, pattern: 15 }, noisy, encoding);
    expect(Math.abs(result.bitErrorRate / rate - 1)).toBeLessThan(0.1);
    expect(result.lost).toBeGreaterThan(result.damaged);
    expect(result.good + result.damaged + result.altered + result.lost).toBe(frames);
  });

  test('tells which way the errors are', async () => {
    const result = await toSecondary({ frames: 1000 }, ({ mux }) => inject(mux, '0:1', 'bit-errors ber=5e-4'));
    expect(result.bitErrorRateOut).toBe(0);
    expect(Math.abs(result.bitErrorRateBack / 5e-4 - 1)).toBeLessThan(0.12);
  });

  test('counts the very bits that were flipped, and the seconds that had them', async () => {
    const twice = ({ mux }) => inject(mux, '0:1', 'bit-errors bits=3 every=150 count=2');
    expect(await toSecondary({ durationS: 4 }, twice)).toMatchObject({ damaged: 2, bitErrors: 6, erroredSeconds: 2 });
  });

  test('says so if nobody answers', async () => {
    expect(await toSecondary({ target: 0x43 })).toMatchObject({
      frames: 0,
      problem: expect.stringContaining('43 does not answer TEST'),
    });
  });
});

describe('a BERT with an odd far end', () => {
  function against(answer, options, run = {}) {
    const clock = new VirtualClock();
    const adapter = scriptedAdapter(clock, (bytes) => answer(bytes, adapter));
    return settle(clock, bert(adapter, { target: 0xc1, frames: 10, t1Ms: 100, ...options }, { clock, ...run }));
  }
  const station = (answer) => (bytes, adapter) => (bytes[0] === 0xc1 ? answer(bytes, adapter) : []);

  test.each([
    ['a line that echoes', (bytes) => [{ bytes }], 'returns our own frames'],
    ['a station without TEST', station(() => ['c11f']), 'It answered DM C1 F'],
    ['a small buffer', station((bytes) => [{ bytes: bytes.slice(0, 66) }]), 'returned 64 of the 128 bytes'],
    ['a wrong rate', station((bytes) => [{ bytes, fcs: 'bad' }]), 'come back damaged'],
    [
      'a line that goes',
      station((bytes, adapter) => (bytes.length > 4 ? adapter.goDown() : [{ bytes }])),
      'went down: unplugged',
    ],
  ])('%s is named, and gives no error rate', async (_name, answer, problem) => {
    expect(await against(answer)).toMatchObject({ frames: 0, problem: expect.stringContaining(problem) });
  });

  test('a late or repeated answer is no bit error', async () => {
    let count = 0;
    const answer = station((bytes) =>
      ++count === 3
        ? [{ bytes, afterMs: 105 }]
        : [
            { bytes, afterMs: 10 },
            { bytes, afterMs: 11 },
          ],
    );
    expect(await against(answer)).toMatchObject({ good: 10, late: 1, bitErrors: 0 });
  });

  test('wrong data under a good FCS is counted bit by bit', async () => {
    const result = await against(
      station((bytes) => [{ bytes: bytes.map((byte, i) => (i === 50 ? byte ^ 0x0f : byte)) }]),
    );
    expect(result).toMatchObject({ altered: 10, bitErrors: 40, frameErrorRate: 1 });
    expect(result.bitErrorRate).toBeCloseTo(40 / result.bits, 5);
  });

  test('a rate too high to measure has only a lower bound', async () => {
    const result = await against(station((bytes) => (bytes.length > 4 ? [] : [{ bytes }])));
    expect(result).toMatchObject({ lost: 10, bitErrorRateRange: [expect.closeTo(0.0012, 4), 1] });
  });

  test('a cancelled test gives what it has', async () => {
    const stop = new AbortController();
    const run = { signal: stop.signal, onProgress: ({ frames }) => frames > 100 && stop.abort() };
    const result = await against(
      station((bytes) => [{ bytes }]),
      { frames: 1e6 },
      run,
    );
    expect(result).toMatchObject({ interrupted: true, good: 201 });
  });

  test.each([
    [true, { passed: true, good: 5, loop: 'external' }],
    [false, { passed: false, problem: expect.stringContaining('check the loopback plug') }],
  ])('the self-test, with a plug: %s', async (hasPlug, expected) => {
    const clock = new VirtualClock();
    const adapter = scriptedAdapter(clock, (bytes) => (hasPlug ? [{ bytes }] : []));
    expect(await settle(clock, loopbackTest(adapter, { frames: 5 }, { clock }))).toMatchObject(expected);
    expect(new Set(adapter.hex().map((hex) => hex.slice(0, 4)))).toEqual(new Set(['00e3']));
  });
});
