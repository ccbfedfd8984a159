import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { SeededRandom } from '../../src-shared/base/random.ts';
import { scratchFolder } from '../support/commands.ts';
import { lacks, sample } from '../support/needs.ts';
import { SECOND, pcapFile, pcapngFile, snifferFile } from './capture-files.ts';
import { FOUR, TURNS, withFcs } from './frames.ts';
import { read } from './read.ts';
import { readFile, saved } from './support.ts';

const TIMES_US = [1, 2, 3, 4].map((i) => SECOND * 1e6 + (i * 1e6) / 64);
const SNIFFED = FOUR.map((hex, i) => [hex, i % 2 ? 0 : 0x80]);

describe.each([false, true])('big-endian: %s', (bigEndian) => {
  test.each([false, true])('pcap with nanoseconds: %s', (nanoseconds) => {
    expect(read(pcapFile(FOUR, { bigEndian, nanoseconds }), { pieceBytes: 1 })).toMatchObject({
      hex: FOUR,
      timesUs: TIMES_US,
    });
  });

  test.each([6, 7, 9, 10, 0x86, 0x8a, 0x94, 0x9e, 0xa0])('pcapng with resolution %i', (resolution) => {
    expect(read(pcapngFile(FOUR, { bigEndian, resolution }), { pieceBytes: 3 })).toMatchObject({
      hex: FOUR,
      timesUs: TIMES_US,
    });
  });
});

test('sections of both byte orders in one file', () => {
  expect(read(Buffer.concat([pcapngFile(FOUR), pcapngFile(FOUR, { bigEndian: true })])).hex).toEqual([
    ...FOUR,
    ...FOUR,
  ]);
});

test('an FCS left in the packets is found, however the first frames fare', () => {
  const frames = [...Array(40).fill('c1110000'), ...FOUR.map(withFcs)];
  const { states, guesses, settings } = read(pcapFile(frames));
  expect(states).toEqual([...Array(40).fill('bad'), ...Array(4).fill('good')]);
  expect(guesses).toContain('the frames end in an FCS');
  expect(settings.fcs).toBe(true);
});

test('data that passes for an FCS by chance is data', () => {
  const frames = ['c193', 'c173', ...Array(3).fill(withFcs('c110aabb')), 'c131'];
  expect(read(pcapFile(frames)).hex).toEqual(frames);
});

test.each([pcapFile, pcapngFile])('another link type is named, with the way out', (write) => {
  expect(() => read(write(FOUR, { linkType: 1 }))).toThrow(/link type 1 \(Ethernet\), not SDLC.*editcap -T sdlc/);
});

test.each(Object.entries({ pcap: pcapFile(FOUR), pcapng: pcapngFile(FOUR), sniffer: snifferFile(SNIFFED) }))(
  '%s cut at any byte gives its whole frames, and no others',
  async (_, whole) => {
    const folder = scratchFolder();
    const [third, last] = [whole.indexOf(FOUR[2], 0, 'hex'), whole.lastIndexOf(FOUR[3], undefined, 'hex')];
    for (let length = third - 3; length < last + 2; length++) {
      const { hex, problem } = await readFile(saved(whole.subarray(0, length), 'cut', folder));
      expect(hex).toEqual(FOUR.slice(0, hex.length));
      if (length < third + 22 || length >= last)
        expect([hex.length, problem]).toEqual([length < last ? 2 : 3, expect.stringContaining('is cut short')]);
    }
  },
);

describe('gzip', () => {
  const random = new SeededRandom(1);
  const frames = Array.from({ length: 60 }, () => `c110${Buffer.from(random.bytes(3000)).toString('hex')}`);

  test('of any format, in one member or several', async () => {
    for (const content of [pcapFile(FOUR), pcapngFile(FOUR), Buffer.from(FOUR.join('\n'))]) {
      const members = Buffer.concat([
        gzipSync(content.subarray(0, 30)),
        gzipSync(content.subarray(30)),
        Buffer.alloc(100),
      ]);
      expect(await readFile(saved(gzipSync(content)))).toMatchObject({ hex: FOUR, problem: undefined });
      expect(await readFile(saved(members))).toMatchObject({ hex: FOUR, problem: undefined });
    }
  });

  test('cut short gives every whole frame', async () => {
    const whole = gzipSync(pcapFile(frames), { level: 0 });
    const { hex, problem } = await readFile(saved(whole.subarray(0, whole.length - 3100)));
    expect(hex).toEqual(frames.slice(0, 58));
    expect(problem).toMatch(/is cut short after [\d,]+ unzipped bytes/);
    expect((await readFile(saved(gzipSync(`${FOUR.join('\n')}\n`).subarray(0, -4)))).hex).toEqual(FOUR);
  });

  test('a bomb is refused', async () => {
    const zeros = gzipSync(Buffer.alloc(1 << 22));
    const bomb = saved(Buffer.concat(Array(100).fill(zeros)));
    await expect(readFile(bomb)).rejects.toThrow('is not a capture');
    await expect(readFile(bomb, { from: 'raw', encoding: 'nrzi' })).rejects.toThrow(
      'unzips to more than 200 times its size',
    );
  });
});

describe('Sniffer', () => {
  const MIDNIGHT_US = Date.UTC(1996, 2, 2) * 1000;

  test('directions, times and damage', () => {
    const { frames, records, guesses } = read(
      snifferFile([...SNIFFED, ['c111', 0x82], ['c110aa', 0x05]], { timeUnit: 0 }),
    );
    expect(frames.slice(0, 4)).toMatchObject(
      TURNS.map((direction, i) => ({ direction, timeUs: MIDNIGHT_US + 15_000 * (i + 1), fcs: 'absent' })),
    );
    expect(frames.slice(4)).toMatchObject([{ fcs: 'bad' }, { damage: 'aborted' }]);
    expect(records.at(-2)).toMatchObject({ event: 'frames-lost' });
    expect(guesses).toEqual([]);
  });

  test('a secondary that is the DTE', () => {
    const { directions, note } = read(snifferFile(SNIFFED.map(([hex, status]) => [hex, status ^ 0x80])));
    expect(directions).toEqual(TURNS);
    expect(note).toContain("the primary's frames are those from the DCE");
  });

  test.each([
    [{ format: 0 }, /compressed Sniffer capture.*editcap -F pcapng/],
    [{ network: 1 }, /Sniffer capture of Ethernet/],
    [{ protocol: 2 }, /another WAN protocol/],
    [{ timeUnit: 9 }, /damaged at byte 17.*time unit is 9/],
  ])('%o is refused', (header, message) => {
    expect(() => read(snifferFile(SNIFFED, header))).toThrow(message);
  });

  test.skipIf(lacks('tshark'))('tshark reads the same times and directions', () => {
    const file = snifferFile(SNIFFED, { timeUnit: 4 });
    const fields = ['-T', 'fields', '-e', 'frame.time_epoch', '-e', '_ws.col.Source'];
    const shown = execFileSync('tshark', ['-r', saved(file), ...fields], {
      encoding: 'utf8',
      env: { ...process.env, TZ: 'UTC' },
      stdio: 'pipe',
    });
    const ours = read(file).frames.map(
      ({ timeUs, direction }) => `${(timeUs / 1e6).toFixed(6)}000\t${direction === 'command' ? 'DTE' : 'DCE'}\n`,
    );
    expect(shown).toBe(ours.join(''));
  });
});

describe.skipIf(lacks('editcap', 'samples'))('what editcap makes of a real capture', () => {
  function edited(...options) {
    const path = join(scratchFolder(), 'edited');
    execFileSync('editcap', [...options, sample('informer213-activation.pcap'), path]);
    return readFileSync(path);
  }

  test.each(['pcapng', 'nsecpcap', 'modpcap'])('%s', (format) => {
    const { hex, timesUs } = read(readFileSync(sample('informer213-activation.pcap')));
    expect(read(edited('-F', format))).toMatchObject({ hex, timesUs });
  });

  test('packets cut to a length, and a format that is not read', () => {
    expect(read(edited('-s', '4')).frames[16]).toMatchObject({ bytes: { length: 4 }, originalLength: 20 });
    expect(() => read(edited('-F', 'ngwsniffer_2_0'))).toThrow(/NetXray.*editcap -F pcapng/);
  });
});
