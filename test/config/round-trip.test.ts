import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatAnsw } from '../../src-shared/config/format.ts';
import { ELECTRICAL_INTERFACES, muxConfig, portConfig } from '../../src-shared/config/model.ts';
import { formatTmem, parseTmem } from '../../src-shared/config/tmem.ts';
import { stationFromWords } from '../../src-shared/config/words.ts';
import { forAll } from '../support/property.ts';
import { example, exampleNames, parse } from './support.ts';

/** The same settings can be written as different words. */
const meaning = (config) => ({ ...config, terminals: config.terminals.map((one) => ({ ...one, written: undefined })) });

function expectRoundTrips(config) {
  const again = parse(formatAnsw(config));
  expect(again.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  expect(meaning(again.config)).toEqual(meaning(config));
  expect(parseTmem(formatTmem(config), 'x.tmem')).toEqual(config);
}

test.each(exampleNames)('%s has a title and no warnings, and survives both formats', (name) => {
  expect(example(name)).toMatch(/^\/\* .+ \*\/\n/);
  const { config, diagnostics } = parse(example(name));
  expect(diagnostics).toEqual([]);
  expectRoundTrips(config);
});

test('any station and port survive both formats', () => {
  const between = (min, max) => fc.integer({ min, max });
  const arbitrary = fc.record({
    name: fc.string({ maxLength: 29 }).filter((name) => !(name.includes('"') && name.includes("'"))),
    words: fc.record({
      poll: between(1, 0xfe),
      select: between(0, 0xffff),
      option: fc.constantFrom(0x00, 0x01, 0x02, 0x11, 0x1c, 0x86, 0x98),
    }),
    extras: fc.record({
      modulo: fc.constant(128),
      window: between(1, 127),
      rej: fc.boolean(),
      xid: fc.constantFrom('', '02ff'),
    }),
    hasExtras: fc.boolean(),
    port: fc.record({
      electrical: fc.constantFrom(...ELECTRICAL_INTERFACES),
      rateBps: between(1, 10_000_000),
      clock: fc.constantFrom('internal', 'external'),
      encoding: fc.constantFrom('nrz', 'nrzi'),
      lines: fc.constantFrom([], ['serial:\\\\.\\COM12'], ['tcp:[::1]:5000?framing=stun']),
      idlePauseMs: between(0, 100),
    }),
  });
  forAll(arbitrary, ({ name, words, extras, hasExtras, port }) => {
    const station = { ...stationFromWords(words), ...(hasExtras && extras) };
    const terminals = [{ zlu: 7, port: '0:3', name, station }];
    expectRoundTrips(muxConfig({ systemName: name, ports: [portConfig('0:3', port)], terminals }));
  });
});

test('a damaged example gives a sound configuration or a placed error, and never throws', () => {
  const pieces = [
    '',
    '"',
    "'",
    '~',
    '\\',
    '\n',
    '\r',
    ':',
    '/*',
    '*/',
    '#',
    '0',
    'FFH',
    '-1',
    '\0',
    '\u202e',
    '\ud800',
    ' Term ',
    ' End$ ',
    '\nRej\n',
    '\nOption 7FH\n',
    '\nLine x\n',
    '\n#include "x"\n',
    '\n#define Term ',
  ];
  const edit = fc.tuple(fc.nat(5000), fc.nat(8), fc.constantFrom(...pieces));
  const texts = exampleNames.map((name) => example(name).replace(/^\*.*\n/gm, ''));
  const check = ([original, edits]) => {
    const text = edits.reduce((before, [place, cut, piece]) => {
      const at = place % before.length;
      return before.slice(0, at) + piece + before.slice(at + cut);
    }, original);
    const { config, diagnostics } = parse(text);
    expect(config === undefined).toBe(diagnostics.some(({ severity }) => severity === 'error'));
    for (const { offset, length, line, column } of diagnostics) {
      const before = text.slice(0, offset).split(/\r\n?|\n/);
      expect([line, column]).toEqual([before.length, before.at(-1).length + 1]);
      expect(offset + length).toBeLessThanOrEqual(text.length);
    }
    if (config) expectRoundTrips(config);
  };
  forAll(fc.tuple(fc.constantFrom(...texts), fc.array(edit, { minLength: 1, maxLength: 3 })), check, 500);
});
