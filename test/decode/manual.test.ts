import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FILTER_FIELDS } from '../../src-shared/decode/fields.ts';
import { compileFilter } from '../../src-shared/decode/filter/compile.ts';
import { FINDINGS } from '../../src-shared/decode/findings.ts';

/** The first two cells of each table row that starts with code, between two places of a page. */
function rowsOf(page, from, to) {
  const text = readFileSync(new URL(`../../docs/${page}`, import.meta.url), 'utf8');
  const part = text.slice(text.indexOf(from), to && text.indexOf(to));
  return [...part.matchAll(/^\| `(.+?)` +\| (.+?) +\|/gm)].map(([, first, second]) => [first, second]);
}

test('the manual lists every field with its type', () => {
  expect(rowsOf('filters.md', '## Fields')).toEqual(FILTER_FIELDS.map(({ name, type }) => [name, type]));
});

test('the manual lists every finding with its severity', () => {
  const findings = Object.entries(FINDINGS).map(([code, { severity }]) => [code, severity]);
  expect(rowsOf('analysis.md', '| Code', '### One cause')).toEqual(findings);
});

test('each example in the manual is a valid filter', () => {
  const examples = rowsOf('filters.md', '| Filter', '## The language');
  expect(examples.length).toBeGreaterThan(5);
  for (const [filter] of examples) expect(() => compileFilter(filter), filter).not.toThrow();
});
