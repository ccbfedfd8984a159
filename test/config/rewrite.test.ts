import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { SeededRandom } from '../../src-shared/base/random.ts';
import { compareConfigs, isSameConfig, withPort, withoutPorts } from '../../src-shared/config/changes.ts';
import { portConfig, stationSettings } from '../../src-shared/config/model.ts';
import { parseAnsw } from '../../src-shared/config/parse.ts';
import { Rewriter } from '../../src-shared/config/rewrite.ts';
import { WORD_FIELDS } from '../../src-shared/config/words.ts';
import { projectRoot } from '../support/commands.ts';

const TEXT = `* The plant
#define POLLING 4024H
#define MODEM   Ext SDLC x1 NRZ
TTGEN
Interface-Definition
\tMux 0 0:0
Port-Definition
\tPort 0:0   9600 MODEM   /* to the
\t                           annex */
Terminal-Definition
\tTerm 1 0:0 HDLCNRM.P 0x41  POLLING 7 0 0 0 0 "One"  // first
\tTerm 2 0:0 HDLCNRM.P 0042H POLLING ~
\t     0 0 0 0 0 'Two'
\t  Option 80H   /* NSP */
\t  Rej
End$
`;

const include = (file) => ({ file, text: 'Term 3 0:0 HDLCNRM.P 43H 4024H 0 0 0 0 0 "Three"' });
const parse = (text) => parseAnsw({ file: 'x.answ', text }, { include });

function rewrite(text, change) {
  const { config, statements, diagnostics } = parse(text);
  expect(config, JSON.stringify(diagnostics)).toBeDefined();
  const rewriter = new Rewriter({ file: 'x.answ', text }, statements);
  change(rewriter, config);
  return rewriter.result();
}

const setStation = (index, changes, text = TEXT) =>
  rewrite(text, (rewriter, { terminals: { [index]: old } }) =>
    rewriter.setTerminal(old, { ...old, station: { ...old.station, ...changes } }),
  );

describe.each([
  ['LF', (text) => text],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
])('with %s line ends', (_, ends) => {
  test.each([
    ['nothing', 0, {}, '', ''],
    ['an address, in the spelling it had', 0, { address: 0xc1 }, '0x41 ', '0x00C1 '],
    ['one use of a macro', 0, { t1Ms: 2000 }, 'POLLING 7', '5024H 7'],
    ['an option that has a device type', 0, { twoWaySimultaneous: true }, 'HDLCNRM.P 0x', 'HDLCNRM.PT 0x'],
    ['an option that has none', 0, { halfDuplex: true }, '// first', '// first\n\t  Option 08H'],
    ['an Option statement', 1, { halfDuplex: true }, '80H', '88H'],
    ['a wide window', 0, { modulo: 128, window: 20 }, '// first', '// first\n\t  Modulo 128\n\t  Window 20'],
    ['a statement that goes', 1, { rej: false }, '\t  Rej\n', ''],
    ['one that goes as another comes', 1, { rej: false, modulo: 128 }, 'Rej', 'Modulo 128'],
  ])('changes %s, and nothing else', (_, index, changes, from, to) => {
    expect(setStation(index, changes, ends(TEXT))).toBe(ends(TEXT.replace(from, to)));
  });
});

test('spells out a macro of several values, and adds a Line below a comment of two lines', () => {
  const changes = { encoding: 'nrzi', electrical: 'V35', lines: ['listen:5000'] };
  expect(rewrite(TEXT, (rewriter, { ports: [old] }) => rewriter.setPort(old, { ...old, ...changes }))).toBe(
    TEXT.replace('9600 MODEM', 'V35 9600 Ext SDLC x1 NRZI').replace('annex */', 'annex */\n\t  Line "listen:5000"'),
  );
});

test('keeps the comments of what it removes, and starts a new line for a statement that shared one', () => {
  expect(rewrite(TEXT, (rewriter, { terminals }) => rewriter.remove(terminals[1]))).toMatch(
    /\/\/ first\n\s+\/\* NSP \*\/\nEnd\$/,
  );
  expect(setStation(1, { modulo: 128 }, TEXT.replace('Rej\n', 'Rej '))).toContain('Rej\n\t  Modulo 128\n End$');
});

test.each([
  ['#include "more.inc"', 'Its Term statement is in more.inc. Change it there.'],
  [
    '#define T Term 3 0:0\nT HDLCNRM.P 43H 4024H 0 0 0 0 0 ""',
    'Its Term statement is in the macro T. Change it there.',
  ],
])('refuses a terminal from %s', (line, reason) => {
  expect(() =>
    setStation(
      2,
      { n2: 1 },
      TEXT.replace('End$', () => `${line}\nEnd$`),
    ),
  ).toThrow(reason);
});

test('only the ports that differ in meaning count as changed', () => {
  const { config } = parse(TEXT);
  expect(isSameConfig(config, parse(TEXT.replace('0x41', '65').replace('9600', 'RS232 9600')).config)).toBe(true);
  expect(compareConfigs(config, parse(setStation(0, { n2: 1 })).config).changed).toHaveLength(1);
  expect(compareConfigs(config, { ...config, queueLimit: 5 }).needsRestart).toBe(true);
});

test.each([1, 2, 3, 4, 5])('a run of set-ups reads back as it was meant, comments and all (seed %i)', (seed) => {
  const random = new SeededRandom(seed);
  const pick = (values) => values[random.integer(0, values.length - 1)];
  const original = readFileSync(join(projectRoot, 'examples', 'multipoint_broadcast.answ'), 'utf8');
  let text = original;
  for (let step = 0; step < 40; step++) {
    const number = random.integer(0, 2);
    const name = `0:${number}`;
    const role = pick(['primary', 'secondary']);
    const timers = WORD_FIELDS.filter((field) => field.word === 'select' && (field.role ?? role) === role);
    const terminals = [1, 2, 3].slice(random.integer(0, 3)).map((index) => {
      const settings = Object.fromEntries(timers.map((field) => [field.name, pick(field.values)]));
      const extras = pick([{}, { modulo: 128, window: 99 }, { rej: true, xid: '0200' }, { noSlowPoll: true }]);
      const station = stationSettings(role, random.integer(1, 9) + 16 * index, { ...settings, ...extras });
      return { zlu: 10 * number + index, port: name, name: pick(['A', 'The "B"']), station };
    });
    const lines = ['emulated:a', 'emulated:b'].slice(random.integer(terminals.length > 0 ? 1 : 0, 2));
    const port = portConfig(name, { lines, rateBps: pick([9600, 19_200]), idlePauseMs: pick([50, 0]) });
    const { config } = parse(text);
    const wanted = random.integer(0, 5) === 0 ? withoutPorts(config, [name]) : withPort(config, { port, terminals });
    text = rewrite(text, (rewriter, old) => rewriter.setPorts(old, wanted));
    expect(isSameConfig(parse(text).config, wanted), text).toBe(true);
  }
  for (const [comment] of original.matchAll(/^[*#].*|\/\*.*\*\//gm)) expect(text).toContain(comment);
});
