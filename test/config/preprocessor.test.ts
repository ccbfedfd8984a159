import { expect, test } from 'vitest';
import { PORT, answ, marks, parse, term } from './support.ts';

const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');

test('macros nest, take their value when used, and leave strings alone', () => {
  const defines = ['#define PLACE CARD:0', '# define CARD \\', '0', '#define T1 HDLCNRM.PT', '#define NRZ NRZ', ''];
  const { config, statements } = parse(defines.join('\n') + answ({ terms: term(1, { port: 'PLACE', type: 'T1' }) }));
  expect(config.terminals).toMatchObject([{ port: '0:0', name: 'T1', station: { twoWaySimultaneous: true } }]);
  expect(statements.at(-2).values[3]).toMatchObject({ name: 'deviceType', macro: 'T1', span: { line: 14, length: 2 } });
});

test('includes may have guards and conditions', () => {
  const files = {
    ports: `#ifndef PORTS\n#define PORTS\n${PORT}\n#if 0\n#ifdef PORTS\nbad\n#else\nbad\n#endif\n#else\nIdle-Pause 7\n#endif\n#endif`,
  };
  const { config } = parse(answ({ ports: ['#include "ports"', '#include <ports>'] }), files);
  expect(config.ports).toMatchObject([{ name: '0:0', idlePauseMs: 7 }]);
});

test('a fault in an included file is placed there', () => {
  const { diagnostics } = parse(answ({ settings: '#include "a"' }), { a: '\n  Queue-Limit none' });
  expect(diagnostics).toMatchObject([{ file: 'a', line: 2, column: 15, length: 4 }]);
});

test.each([
  ['#include "gone"', {}, /cannot read gone/],
  ['#include', {}, /needs a file name/],
  ['#include "a"', { a: '#include "b"', b: '#include "a"' }, /cycle: a includes b includes a/],
  [
    '#include "a"',
    { a: lines(40, () => '#include "b"'), b: lines(40, () => '#include "c"'), c: '' },
    /too many includes/,
  ],
  ['#include "a"', { a: ' '.repeat(2_000_000) }, /longer than 2,000,000 characters/],
  ['#define F(x) x', {}, /cannot take arguments/],
  ['#defne A 1', {}, /did you mean #define/],
  ['#endif', {}, /no #ifdef/],
  ['#ifndef A', {}, /add #endif/],
  ['#define A 1\n#define A 2', {}, /^warning 4 .*another value/],
  ['#define N 1\n#undef N\nQueue-Limit N', {}, /\[N].*#define it/],
  ['#define A B\n#define B A\nQueue-Limit A', {}, /from the macro A/],
  [`#define M30\n${lines(30, (i) => `#define M${i} M${i + 1} M${i + 1}`)}\nM0`, {}, /\[M0].*runs away/],
  [`${lines(5000, (i) => `#define M${i} M${i + 1}`)}\nM0`, {}, /\[M0].*runs away/],
])('bad directive %# is reported', (settings, files, expected) => {
  expect(marks(answ({ settings }), files)).toEqual([expect.stringMatching(expected)]);
});

test('the list of errors has an end', () => {
  const found = marks(answ({ settings: lines(5000, () => '?') }));
  expect(found).toHaveLength(1001);
  expect(found.at(-1)).toMatch(/more than 1,000 errors/);
});
