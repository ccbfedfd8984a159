import { expect, test } from 'vitest';
import { stationSettings } from '../../src-shared/config/model.ts';
import {
  DEVICE_TYPES,
  WORD_FIELDS,
  deviceTypeOf,
  readField,
  stationFromWords,
  wordsFromStation,
  writeField,
} from '../../src-shared/config/words.ts';

const station = (changes) => stationFromWords({ poll: 0x41, select: 0, option: 0, ...changes });

test.each([
  [{ select: 0x4024 }, { role: 'primary', address: 0x41, t1Ms: 1600, maxInfoBytes: 1024, window: 2, n2: 4 }],
  [
    { select: 0x0824, option: 0x11 },
    { role: 'secondary', pollTimeoutMs: 2000, controlledRts: true },
  ],
  [{ select: 0 }, { t1Ms: 1000, maxInfoBytes: 1024, window: 1, n2: 7 }],
  [{ select: 0x8000 }, { t1Ms: 1000 }],
  [{ select: 0xffff }, { t1Ms: 31_000, maxInfoBytes: 8192, window: 7, n2: 15 }],
  [{ select: 0xfc00, option: 1 }, { pollTimeoutMs: 63_000 }],
  [{ select: 0, option: 1 }, { pollTimeoutMs: 1000 }],
  [{ poll: 0x07c1 }, { address: 0xc1, loopPacingMs: 450 }],
  [{ option: 0x02 }, { twoWaySimultaneous: true, halfDuplex: false }],
  [{ option: 0x04 }, { remotePowerControl: true }],
  [{ option: 0x48 }, { loop: true, halfDuplex: true }],
  [{ option: 0x20 }, { broadcast: true }],
  [{ option: 0x80 }, { noSlowPoll: true }],
])('the words %o mean %o', (words, settings) => {
  expect(station(words)).toMatchObject(settings);
});

test("HP's example words come back as they were", () => {
  for (const words of [
    { poll: 0x41, select: 0x4024, option: 0 },
    { poll: 0x42, select: 0x0824, option: 0x11 },
  ]) {
    expect(wordsFromStation(stationFromWords(words))).toEqual(words);
  }
});

test('every value of every field is written without touching another bit', () => {
  const ones = { poll: 0x7ff, select: 0xffff, option: 0xff };
  for (const field of WORD_FIELDS) {
    const mask = 2 ** (field.bits[0] + 1) - 2 ** field.bits[1];
    for (const value of field.values) {
      const words = writeField(ones, field, value);
      expect(readField(words, field)).toBe(value);
      expect({ ...words, [field.word]: words[field.word] | mask }).toEqual(ones);
    }
  }
});

test('a number that the words cannot hold is rounded up, or down to the highest', () => {
  const words = wordsFromStation(stationSettings('primary', 1, { t1Ms: 3150, maxInfoBytes: 265, n2: 99 }));
  expect(stationFromWords(words)).toMatchObject({ t1Ms: 4000, maxInfoBytes: 1024, n2: 15 });
});

test.each(Object.entries(DEVICE_TYPES))('%s is recognised from its option word', (type, option) => {
  expect(deviceTypeOf(station({ option }))).toBe(type);
});
