import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { SeededRandom } from '../../src-shared/base/random.ts';
import { scratchFolder } from '../support/commands.ts';
import { lacks, sample } from '../support/needs.ts';
import {
  clockChannel,
  dataChannel,
  saleaeBinaryFile,
  saleaeCsvFile,
  samplesOf,
  sigrokFile,
  sigrokParts,
  vcdFile,
  zipped,
} from './logic-files.ts';
import { FLAG_BITS, FOUR, TURNS, frameBits, inverted, nrzi } from './frames.ts';
import { read } from './read.ts';
import { readFile, saved } from './support.ts';

const RATE = 9600;
const IDLE = '1'.repeat(20);
const lineOf = (frames, gap = IDLE) => gap + frames.map((hex) => frameBits(hex)).join(gap) + gap;
const good = (hex) => ({ hex, states: hex.map(() => 'good') });
const CODINGS = {
  NRZ: (bits) => bits,
  'inverted NRZ': inverted,
  NRZI: nrzi,
  'inverted NRZI': (bits) => inverted(nrzi(bits)),
};

/** What each end sends, with idle while the other speaks. */
function twoWays(frames) {
  const side = (parity) =>
    IDLE +
    frames.map((hex, i) => (i % 2 === parity ? frameBits(hex) : frameBits(hex).replaceAll('0', '1')) + IDLE).join('');
  return [side(0), side(1)];
}

function randomFrames(count, bytes, seed = 1) {
  const random = new SeededRandom(seed);
  return Array.from({ length: count }, () => `c110${Buffer.from(random.bytes(bytes)).toString('hex')}`);
}

describe.each(Object.entries(CODINGS))('%s', (name, code) => {
  const bits = code(lineOf(FOUR));
  const encoding = name.endsWith('NRZI') ? 'nrzi' : 'nrz';

  test.each([0, 1])('with a clock that starts at %i', (restLevel) => {
    const channels = {
      CLK: clockChannel(bits.length, RATE, restLevel),
      RTS: dataChannel('0110', 40),
      TXD: dataChannel(bits, RATE),
    };
    for (const file of [sigrokFile(channels, 100_000), vcdFile(channels), saleaeCsvFile(channels)]) {
      expect(read(file, { pieceBytes: 777 })).toMatchObject({
        ...good(FOUR),
        settings: { encoding, data: ['TXD'], clock: ['CLK'], rateBps: expect.closeTo(RATE, -2) },
        channels: ['CLK', 'RTS', 'TXD'],
        note: expect.stringContaining(`${restLevel ? 'falling' : 'rising'} edges of channel CLK`),
      });
    }
  });

  test.each([3.2, 4, 5.21, 10.4, 104.2])('without a clock, at %d samples a bit', (samples) => {
    const { hex, settings, timesUs } = read(sigrokFile({ D0: dataChannel(bits, RATE) }, RATE * samples));
    expect(hex).toEqual(FOUR);
    expect(settings).toMatchObject({ encoding, clock: ['none'], rateBps: expect.closeTo(RATE, -2.2) });
    expect(Math.abs(timesUs[0] - ((IDLE + frameBits(FOUR[0])).length / RATE) * 1e6)).toBeLessThan(60);
  });

  const long = randomFrames(12, 250);
  test.each(
    Object.entries({
      'jitter of a fifth of a bit': { jitter: 0.2 },
      glitches: { glitches: 0.02, jitter: 0.05 },
      'a rate that wanders by 2 %': { rateAt: (bit) => 1 + 0.02 * Math.sin(bit / 1500), jitter: 0.05 },
      'a rate that climbs by 3 %': { rateAt: (bit) => 1 + bit * 1.2e-6 },
    }),
  )('with %s (seed 1)', (_, faults) => {
    expect(read(sigrokFile({ D0: dataChannel(code(lineOf(long)), RATE, faults) }, 250_000))).toMatchObject(good(long));
  });

  test('between endless flags, and with nothing before or after', () => {
    for (const gap of [FLAG_BITS.repeat(300), '']) {
      expect(read(saleaeCsvFile({ D0: dataChannel(code(lineOf(FOUR, gap)), RATE) }))).toMatchObject(good(FOUR));
    }
    expect(read(saleaeCsvFile({ D0: dataChannel(code(lineOf(['c193'])), RATE) }))).toMatchObject(good(['c193']));
  });
});

test.each([0.99, 1.01])('a rate %d of the stated one, over frames with thousands of zeros', (factor) => {
  const frames = [...randomFrames(3, 200), `c110${'00'.repeat(256)}`, ...FOUR];
  const file = sigrokFile({ D0: dataChannel(lineOf(frames), RATE * factor) }, 100_000);
  expect(read(file, { rateBps: RATE })).toMatchObject({
    ...good(frames),
    settings: { rateBps: expect.closeTo(RATE * factor, -1) },
  });
});

test('stations with clocks of their own take turns on one wire', () => {
  const frames = randomFrames(10, 60);
  let start = 0;
  const bursts = frames.map((hex, i) => {
    const burst = dataChannel(lineOf([hex]), RATE * (i % 2 ? 1.02 : 0.98), { start: start + i * 3.7e-5, jitter: 0.05 });
    start = burst.end;
    return burst.edges;
  });
  expect(read(vcdFile({ bus: { level: 1, edges: bursts.flat(), end: start } }))).toMatchObject(good(frames));
});

test('a damaged frame is shown as damaged, and a line that rests at space shows nothing', () => {
  const bits = [frameBits('c193'), frameBits('c173', 'c173299c'), frameBits('c111')].join('0'.repeat(45));
  expect(read(vcdFile({ D0: dataChannel(`1${bits}1`, RATE) })).states).toEqual(['good', 'bad', 'good']);
});

describe('several data channels', () => {
  const [commands, responses] = twoWays(FOUR).map((bits) => dataChannel(bits, RATE));

  test('two are the directions of a line, whichever comes first', () => {
    const result = read(vcdFile({ D0: responses, D1: commands }));
    expect(result).toMatchObject({ ...good(FOUR), directions: TURNS, settings: { data: ['D0', 'D1'] } });
    expect(result.note).toContain("the primary's frames are those on channel D1");
    expect(read(vcdFile({ D0: responses, D1: commands }), result.settings).frames).toEqual(result.frames);
  });

  test('the other wire of a pair is left out', () => {
    const { hex, note } = read(vcdFile({ A: { ...commands, level: 0 }, B: commands, C: responses }));
    expect(hex).toEqual(FOUR);
    expect(note).toContain('channel A only repeats frames');
  });

  test('three need --data', () => {
    const file = vcdFile({ D0: commands, D1: responses, D2: dataChannel(lineOf(['c211']), 4800) });
    expect(() => read(file)).toThrow(
      'has frames on channels D0, D1, D2. Name one, or the two directions of one line, with --data',
    );
    expect(read(file, { data: ['2'] }).hex).toEqual(['c211']);
    expect(() => read(file, { data: ['D9'] })).toThrow('has no channel D9 for --data. It has D0, D1, D2.');
  });

  test('one that first speaks long into the recording is found', () => {
    const polls = lineOf(Array(5000).fill('c193'));
    const [asked, answered] = twoWays(FOUR);
    const channels = {
      D0: dataChannel(polls + asked, RATE),
      D1: dataChannel('1'.repeat(polls.length) + answered, RATE),
      D2: clockChannel(polls.length + asked.length, RATE),
    };
    const { hex, directions } = read(sigrokFile(channels, 4 * RATE, 1 << 20));
    expect(hex).toEqual([...Array(5000).fill('c193'), ...FOUR]);
    expect(directions.slice(-4)).toEqual(TURNS);
  });

  test("Saleae's binary files find each other", async () => {
    const folder = scratchFolder();
    const clock = { ...clockChannel(commands.end * RATE, RATE), end: commands.end };
    const paths = [clock, commands, responses].map((channel, i) =>
      saved(saleaeBinaryFile(channel), `digital_${i}.bin`, folder),
    );
    saved(saleaeBinaryFile(dataChannel(lineOf(['c211']), RATE)), 'digital_7.bin', folder);
    for (const path of paths) {
      expect(await readFile(path)).toMatchObject({
        hex: FOUR,
        directions: TURNS,
        settings: { clock: ['digital_0', 'digital_0'] },
      });
    }
    expect(read(saleaeBinaryFile(commands), { pieceBytes: 5 }).hex).toEqual([FOUR[0], FOUR[2]]);
  });
});

describe('files that cannot be read whole', () => {
  const channels = { D0: dataChannel(lineOf(randomFrames(20, 40)), RATE) };

  test.each(
    Object.entries({
      sigrok: sigrokFile(channels, 100_000),
      'Saleae binary': saleaeBinaryFile(channels.D0),
      'Saleae CSV': saleaeCsvFile(channels),
      VCD: vcdFile(channels),
    }),
  )('%s cut short gives its whole frames', async (_, whole) => {
    const half = whole.length >> 1;
    const cut = whole.slice(
      0,
      typeof whole === 'string' ? whole.indexOf(whole.includes('#') ? '#' : '.', half) + 3 : half,
    );
    const { hex, problem } = await readFile(saved(cut));
    expect(hex.length).toBeGreaterThan(7);
    expect(hex).toEqual(randomFrames(hex.length, 40));
    expect(problem).toContain('is cut short');
  });

  test('each says why', () => {
    const random = new SeededRandom(1);
    const noise = dataChannel(Array.from({ length: 20_000 }, () => random.integer(0, 1)).join(''), RATE);
    expect(() => read(vcdFile({ D0: noise }))).toThrow(
      /shows no frame\. These channels change: D0 .*--data and --clock/,
    );
    expect(() => read(vcdFile(channels), { rateBps: 2400 })).toThrow('The pulses on D0 suggest 9600 bit/s');
    expect(() => read(saleaeBinaryFile(channels.D0, 1))).toThrow("version 1 of Saleae's binary format");
    expect(() => read(zipped({ 'meta.json': Buffer.from('{}') }))).toThrow('.sal');
    expect(() => read(zipped({ metadata: new Uint8Array(70_000) }))).toThrow('unzips to more than 65,536 bytes');
    const parts = sigrokParts(channels, 100_000);
    delete parts['logic-1-3'];
    expect(() => read(zipped(parts))).toThrow('logic-1-3 is missing');
  });
});

test("a session's parts may come in any order, or be one", () => {
  const channels = { D0: dataChannel(lineOf(FOUR), RATE) };
  const parts = sigrokParts(channels, 100_000, 300);
  expect(read(zipped(Object.fromEntries(Object.entries(parts).sort()))).hex).toEqual(FOUR);
  expect(read(zipped({ 'logic-1': samplesOf(channels, 100_000), metadata: parts.metadata })).hex).toEqual(FOUR);
});

test('a session with no sample rate is read, and says what it assumed', () => {
  const parts = sigrokParts({ D0: dataChannel(lineOf(FOUR), RATE) }, 100_000);
  const metadata = Buffer.from(String(parts.metadata).replace('100 kHz', '0 Hz'));
  expect(read(zipped({ ...parts, metadata }))).toMatchObject({ hex: FOUR, note: expect.stringContaining('1 MHz') });
});

test("Saleae's CSV with dates, and as a German spreadsheet saves it", () => {
  const file = saleaeCsvFile({ 'Channel 0': dataChannel(lineOf(FOUR), RATE) });
  const dated = read(file.replace(/^0\.(\d+)/gm, '2026-03-02T09:15:02.$1+00:00'));
  expect(dated.timesUs).toEqual(read(file).timesUs.map((us) => us + Date.UTC(2026, 2, 2, 9, 15, 2) * 1000));
  expect(read(file.replaceAll(',', ';').replaceAll('.', ',')).hex).toEqual(FOUR);
});

test.each([
  [1, 0, 2],
  [2, 1, 0],
])("Saleae's CSV with its columns in the order %i, %i, %i, under a title", (...order) => {
  const bits = lineOf(FOUR);
  const file = saleaeCsvFile({ TXD: dataChannel(bits, RATE), CLK: clockChannel(bits.length, RATE) });
  const reordered = file.replace(/.+/g, (row) => order.map((column) => row.split(',')[column]).join());
  expect(read(`Line 3, time unknown\n${reordered}`)).toMatchObject({
    ...good(FOUR),
    timesUs: read(file).timesUs,
    settings: { data: ['TXD'], clock: ['CLK'] },
  });
});

describe.skipIf(lacks('sigrok-cli', 'samples'))("spandsp's bits in files that sigrok-cli wrote", () => {
  test.each([
    ['srzip', 2],
    ['srzip', 16],
    ['vcd', 2],
    ['csv', 2],
    ['csv:time=true:dedup=true:label=channel', 2],
  ])('%s with %i channels', async (format, channelCount) => {
    const bits = readFileSync(sample('spandsp.bits'), 'utf8').replace(/\s/g, '');
    const frames = readFileSync(sample('spandsp-frames.txt'), 'utf8').trim().split('\n');
    const samples = samplesOf(
      { data: dataChannel(bits, RATE * 1.01), clock: clockChannel(bits.length, RATE * 1.01) },
      76_800,
    );
    const [input, output] = [
      saved(channelCount > 8 ? Uint16Array.from(samples, (byte) => byte << 8) : samples),
      join(scratchFolder(), 'out'),
    ];
    const source = `binary:numchannels=${channelCount}:samplerate=76800`;
    execFileSync('sigrok-cli', ['-I', source, '-i', input, '-o', `${input}.sr`]);
    execFileSync('sigrok-cli', ['-i', `${input}.sr`, '-O', format, '-o', output]);
    const [data, clock] = channelCount > 8 ? ['8', '9'] : ['0', '1'];
    expect(await readFile(output)).toMatchObject({
      ...good(frames),
      settings: { data: [data], clock: [clock], rateBps: expect.closeTo(9696, -1.5) },
    });
    expect(await readFile(output, { clock: ['none'], rateBps: RATE })).toMatchObject(good(frames));
    expect(await readFile(output, { clock: ['none'] })).toMatchObject(good(frames));
  });
});
