import { readFileSync, readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { lacks, sample } from '../support/needs.ts';
import { FOUR, TURNS } from './frames.ts';
import { readFile } from './support.ts';

describe.skipIf(lacks('samples'))('the samples', () => {
  test('a real pcap', async () => {
    const { hex, states, settings, guesses } = await readFile(sample('informer213-activation.pcap'));
    expect(hex).toHaveLength(239);
    expect(hex.slice(0, 2)).toEqual(['c193', 'c173']);
    expect(new Set(states)).toEqual(new Set(['absent']));
    expect(settings).toEqual({ from: 'pcap', fcs: false });
    expect(guesses).toEqual(['directions were worked out from the frames']);
  });

  test('a damaged pcap', async () => {
    await expect(readFile(sample('informer213-damaged.pcap'))).rejects.toThrow(
      /damaged at byte 24, before the first frame: a record claims 4,294,967,290 bytes/,
    );
  });

  test("the 3705 emulator's constant stands in for the FCS", async () => {
    const { hex, states, directions, timesUs, note, skipped } = await readFile(sample('peer-i3274.txt'));
    expect(hex).toHaveLength(63);
    expect(hex.slice(0, 2)).toEqual(['ffbf', 'c1bf020001700017']);
    expect(hex).toContain('c1bc2e00010200010380207d40c91140c7c8c9');
    expect(new Set(states)).toEqual(new Set(['absent']));
    expect(directions.slice(0, 4)).toEqual(TURNS);
    expect(timesUs.slice(0, 2)).toEqual([1000, 101_000]);
    expect(note).toContain('47 0F stands in for the FCS');
    expect(skipped.lines.map(({ text }) => text)).toContain(
      '# terminal got f5 c3 11 40 40 1d 60 c8 c5 d3 d3 d6 1d 40 13 ff ef',
    );
    expect(skipped.lines.every(({ text }) => text.startsWith('#'))).toBe(true);
  });

  test('several frames to a line, one of them damaged', async () => {
    const { hex, states, frames } = await readFile(sample('peer-iohdlc-twa-biterror.txt'));
    expect(states).toEqual(Array.from({ length: 34 }, (_, i) => (i === 5 ? 'bad' : 'good')));
    expect(hex[5]).toBe('c1044d736720303032207e7d6f6b');
    expect(frames[5]).toMatchObject({ receivedFcs: 0xb8dc, direction: 'command', timeUs: 203_023 });
  });

  test('modulo 128 with escapes in the FCS', async () => {
    const { states, hex, directions, note } = await readFile(sample('peer-iohdlc-modulo128.txt'));
    expect(directions.slice(0, 2)).toEqual(['command', 'response']);
    expect(note).not.toContain('marked');
    expect(states).toEqual(Array(27).fill('good'));
    expect(hex.at(-3)).toBe('c10115');
  });

  test("spandsp's bits", async () => {
    const { hex, states, settings } = await readFile(sample('spandsp.bits'));
    expect(hex).toEqual(readFileSync(sample('spandsp-frames.txt'), 'utf8').trim().split('\n'));
    expect(states).toEqual(Array(21).fill('good'));
    expect(settings).toMatchObject({ from: 'bits', encoding: 'nrz' });
    expect((await readFile(sample('spandsp-frames.txt'))).hex).toEqual(hex);
  });

  const PASTED = {
    'arrows.txt': { fcs: 'good', directions: TURNS, timesUs: [0, 21_000, 42_000, 63_000] },
    'c-arrays.txt': { fcs: 'absent' },
    'offset-dump.txt': { fcs: 'absent', skipped: { count: 1, lines: [{ line: 1, text: 'Line 3 trace' }] } },
    'one-stream.txt': { fcs: 'good' },
    'plain.txt': { fcs: 'absent' },
    'python-log.txt': {
      fcs: 'good',
      directions: TURNS,
      timesUs: [100, 121, 142, 163].map((ms) => Date.UTC(2026, 2, 2, 9, 15, 2, ms) * 1000),
    },
    'time-above.txt': { fcs: 'good', directions: TURNS, timesUs: [0, 1e6, 2e6, 3e6] },
  };

  test('every pasted file has a case', () => {
    expect(readdirSync(sample('pasted')).sort()).toEqual(Object.keys(PASTED));
  });

  test.each(Object.entries(PASTED))('pasted/%s', async (name, { fcs, ...rest }) => {
    expect(await readFile(sample(`pasted/${name}`))).toMatchObject({ hex: FOUR, states: Array(4).fill(fcs), ...rest });
  });
});
