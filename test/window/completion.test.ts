import fc from 'fast-check';
import { expect, test } from 'vitest';
import { complete } from '../../src-renderer/toolbar/completion.ts';
import { FILTER_FIELDS } from '../../src-shared/decode/fields.ts';
import { compileFilter } from '../../src-shared/decode/filter/compile.ts';

const SEEN = { ports: ['0:0', 'tap "A"'], addresses: [0x01, 0xc1] };

/** The caret is at the `^`, or else at the end. Gives the filter that each suggestion would make. */
function completions(marked) {
  const text = marked.replace('^', '');
  const { start, end, suggestions } = complete(text, marked.includes('^') ? marked.indexOf('^') : text.length, SEEN);
  return suggestions.map((suggestion) => text.slice(0, start) + suggestion.text + text.slice(end));
}

test.each([
  ['ADDR', 'address'],
  ['not (idle or addr', 'not (idle or address'],
  ['ad^dr == 1', 'address == 1'],
  ['text con', 'text contains'],
  ['type == sn', 'type == "SNRM"'],
  ['type == "SN^RM" && pf', 'type == "SNRM" && pf'],
  ['type in {"RR" fr', 'type in {"RR" "FRMR"'],
  ['address == c', 'address == 0xC1'],
  ['address == 0', 'address == 0x01'],
  ['port == "ta', 'port == "tap \\"A\\""'],
  ['finding == fcs', 'finding == "bad-fcs"'],
  ['text contains "a && b" ', 'text contains "a && b" &&'],
])('%s completes to %s', (typed, first) => expect(completions(typed)[0]).toBe(first));

test.each(['nonsense == ', 'text contains "addr', 'type = ', 'info[0] == '])('nothing is offered after %s', (typed) =>
  expect(completions(typed)).toEqual([]),
);

test('every value that is offered makes a good filter', () => {
  const filters = FILTER_FIELDS.flatMap(({ name }) => completions(`${name} == `));
  expect(filters.length).toBeGreaterThan(100);
  for (const filter of filters) expect(() => compileFilter(filter), filter).not.toThrow();
});

test('any text and caret give a place inside the text', () => {
  const piece = fc.constantFrom('type', ' ', '"', '\\', '==', '{', '}', '(', '&&', 'é', '\n', '0x', '!', "'");
  const property = fc.property(fc.string({ unit: piece }), fc.nat(), (text, at) => {
    const caret = at % (text.length + 1);
    const { start, end } = complete(text, caret, SEEN);
    expect(start <= caret && caret <= end && end <= text.length).toBe(true);
  });
  fc.assert(property, { seed: Number(process.env.ZSCOPE_SEED ?? 1) });
});
