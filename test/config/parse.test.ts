import { describe, expect, test } from 'vitest';
import { PORT, answ, example, marks, parse, term } from './support.ts';

const sample = example('hdlcnrm_sample.answ');

test('the sample is the installation check', () => {
  const { config } = parse(sample);
  expect(config.terminalZlus).toBe(800);
  expect(config.terminals.map(({ zlu, port, station }) => [zlu, port, station.role, station.address])).toEqual([
    [1, '0:0', 'primary', 0x41],
    [2, '0:0', 'primary', 0x42],
    [11, '0:1', 'secondary', 0x41],
    [12, '0:1', 'secondary', 0x42],
  ]);
  expect(config.terminals[0].name).toBe('Primary A');
});

test('every statement sets what it names', () => {
  const { config, diagnostics } = parse(
    answ({
      settings: [
        `System-Name 'The "old" /* line */'`,
        'Terminal-ZLU 0x80 Program-ZLU 10H',
        'Queue-Limit 010',
        'Transmit-Limit 11',
        'Unack-Limit 5000',
        'Logical-Data 1000 LABEL 0 8',
        'Logical-Data 1001 OTHER 8 8',
        'E1T1-Port-Limit 4',
      ],
      cards: 'Z7340A 1 0:4:0:2 /opt/acc/hdlcnrm.zabs tuning=1',
      ports: [
        'Port 01:04 v.35 56000 Int SDLC x1 NRZI',
        'Line "tcp:a:1"',
        'Idle-Pause 0',
        'Port 1:5 1200 Ext SDLC x1 NRZ',
      ],
      terms: [
        'Term 120 1:4 HDLCNRM.S C1H 0824H 1000 1 2 3 4 "Name"',
        'Window 99',
        'Modulo 128',
        'Rej',
        'Xid "02 0A"',
        'Option 01H',
        'Ldata 1 2',
      ],
    }).replace('TTGEN', 'TTGEN -l'),
  );
  expect(diagnostics).toEqual([]);
  expect(config).toMatchObject({
    systemName: 'The "old" /* line */',
    terminalZlus: 128,
    programZlus: 16,
    queueLimit: 10,
    transmitLimit: 11,
    unackLimitBytes: 5000,
    cards: [{ number: 1, type: 'Z7340A', slot: '0:4:0:2' }],
    ports: [
      {
        name: '1:4',
        electrical: 'V35',
        rateBps: 56000,
        clock: 'internal',
        encoding: 'nrzi',
        lines: ['tcp:a:1'],
        idlePauseMs: 0,
      },
      {
        name: '1:5',
        electrical: 'RS232',
        rateBps: 1200,
        clock: 'external',
        encoding: 'nrz',
        lines: [],
        idlePauseMs: 50,
      },
    ],
    terminals: [
      {
        zlu: 120,
        station: { address: 0xc1, modulo: 128, window: 99, rej: true, xid: '020a', controlledRts: false },
        written: { poll: 0xc1, select: 0x824, option: 1, applicationData: [1000, 1, 2, 3, 4] },
      },
    ],
  });
});

test('without Terminal-ZLU there is room for the highest terminal', () => {
  expect(parse(answ({ terms: term(900, { poll: 1 }) })).config.terminalZlus).toBe(900);
});

test.each(
  Object.entries({
    CRLF: (text) => text.replaceAll('\n', '\r\n'),
    CR: (text) => text.replaceAll('\n', '\r'),
    tabs: (text) => text.replace(/ {2,}/g, '\t'),
    commas: (text) => text.replace(/(?<=[\dH]) +/g, ', '),
    'no-break spaces': (text) => text.replaceAll('  ', '\u00a0\u200b'),
    'lower case': (text) => text.replace(/^[^"\n]*/gm, (start) => start.toLowerCase().replace('z7200a', 'Z7200A')),
    'typographic quotes': (text) => text.replace(/"(.*)"/g, '“$1”'),
    'closing quotes on both sides': (text) => text.replace(/"(.*)"/g, '’$1’'),
    'typographic dashes': (text) => text.replaceAll('-Def', '\u2013Def'),
    'Ctrl-Z': (text) => `${text.trimEnd()}\x1a\0\0`,
    continuations: (text) => text.replaceAll('H   1000', 'H~ \r\n; note\n 1000').replace('Primary A', 'Prim~\nary A'),
    'comments inside a statement': (text) => text.replaceAll(' SDLC ', '/* a\nb */SDLC '),
  }),
)('%s change nothing', (_, change) => {
  expect(change(sample)).not.toBe(sample);
  expect(parse(change(sample))).toMatchObject({ config: parse(sample).config, diagnostics: [] });
});

test('spans let a word be changed in place', () => {
  const { statements, config } = parse(sample);
  const { span, values } = statements.find(({ subject }) => subject === config.terminals[1]);
  expect(sample.slice(span.offset, span.offset + span.length)).toMatch(/^Term 2 .*"Primary B"$/);
  const { offset, length, line, column } = values.find(({ name }) => name === 'select').span;
  expect(sample.split('\n')[line - 1].slice(column - 1)).toMatch(/^4024H/);
  const changed = parse(`${sample.slice(0, offset)}4074H${sample.slice(offset + length)}`);
  expect(changed.config.terminals.map(({ station }) => station.window)).toEqual([2, 7, 2, 2]);
});

const secondary = { type: 'HDLCNRM.S' };
const loop = term(1, { type: 'HDLCNRM.PL' });
const broadcast = (zlu, poll = 'FFH') => term(zlu, { type: 'HDLCNRM.PBT', poll });
const other = term(5, { type: 'X25.SVC.IN' });

describe('one fault gives one diagnostic, with its place, cause and fix', () => {
  // prettier-ignore
  test.each([
    [answ().replace('TTGEN', ''), /^error 2 \[Configuration].*start the file with TTGEN/],
    [answ().replace('End$', ''), /^error 9 .*End\$ is missing/],
    [answ().replace('Port-Definition', ''), /^error 7 \[Port].*Port-Definition; add that heading/],
    [answ().replace('Port-Definition', 'Prot-Definition'), /^error 6 .*did you mean Port-Definition/],
    [answ({ terms: 'Configuration' }), /^error 9 .*out of order/],
    [answ({ terms: 'Queue-Limit 5' }), /^error 9 .*belongs in Configuration; move it/],
    [answ({ terms: '/* open' }), /^error 9 \[\/\*].*never closed/],
    ['', /^error 1 .*no statements/],
    [answ({ settings: 'Queue-Limt 5' }), /^error 3 \[Queue-Limt].*did you mean Queue-Limit/],
    [answ({ settings: 'Queue-Limit 99999999999999999999' }), /^error 3 .*out of range/],
    [answ({ settings: 'Queue-Limit 5 ; five' }), /^error 3 \[;].*comment/],
    [answ({ settings: 'System-Name "open' }), /^error 3 .*no closing quote/],
    [answ({ settings: 'System-Name two words' }), /^error 3 \[two].*not in quotes/],
    [answ({ settings: 'Terminal-ZLU 1', terms: term(2) }), /^error 9 \[2].*raise that to 2/],
    [answ({ cards: ['Mux 0 0:4', 'Mux 1 00:04'] }), /^error 6 .*card 0 is already in slot 0:4/],
    [answ({ cards: ['Mux 0 0:4', 'Mux 0 0:5'] }), /^error 6 .*card 0 is defined twice/],
    [answ({ cards: 'Mux 1 0:0' }), /^error 7 .*card 0 is not defined/],
    [answ({ ports: [PORT, PORT] }), /^error 8 .*defined twice/],
    [answ({ ports: [PORT, PORT.replace('0:0', '0:8')] }), /^error 8 \[8].*give 0 to 7/],
    [answ({ ports: PORT.replace('SDLC', 'BISYNC') }), /^error 7 \[BISYNC].*write SDLC/],
    [answ({ ports: PORT.replace('Ext ', '') }), /^error 7 \[SDLC].*a value is missing/],
    [answ({ ports: PORT.replace(' NRZ', '') }), /^error 7 .*lacks its encoding/],
    [answ({ ports: ['Line "a"', PORT] }), /^error 7 .*no Port to apply to/],
    [answ({ ports: [PORT, 'Line "a"', 'Line "b"'] }), /^error 11 .*is a tap and only listens/],
    [answ({ ports: [PORT, 'Line "a"', 'Line "b"', 'Line "c"'] }), /^error 10 \["c"].*3 lines/],
    [answ({ terms: term(1, { poll: 'C1' }) }), /^error 9 \[C1].*write C1H/],
    [answ({ terms: term(1, { poll: '4100H' }) }), /^error 9 .*give 0 to 7FFH/],
    [answ({ terms: term(1, { poll: 0 }) }), /^error 9 .*address 00/],
    [answ({ terms: term(1, { poll: 'FFH' }) }), /^error 9 .*broadcast address/],
    [answ({ terms: term(1, { port: '0:3' }) }), /^error 9 \[3].*port 0:3 is not defined/],
    [answ({ terms: term(1, { type: 'HDLCNMR.P' }) }), /^error 9 \[HDLCNMR.P].*write HDLCNRM.P,/],
    [answ({ terms: term(1, { type: 'HDLCNRM.X' }) }), /^error 9 \[HDLCNRM.X]/],
    [answ({ terms: term(1, { select: '' }) }), /^error 9 .*a value is missing/],
    [answ({ terms: [term(1), term(1, { poll: 2 })] }), /^error 10 \[1].*already used by "T1"/],
    [answ({ terms: [term(1), term(2, { poll: '0101H' })] }), /^error 10 \[0101H].*already address 01/],
    [answ({ terms: [term(1), term(2, secondary)] }), /^error 10 \[HDLCNRM.S].*all primary or all secondary/],
    [answ({ terms: [term(1), term(2), 'Option 10H'] }), /^error 11 \[10H].*RTS/],
    [answ({ terms: [broadcast(1), broadcast(2)] }), /^error 10 .*already the broadcast terminal/],
    [answ({ terms: broadcast(1, '41H') }), /^error 9 \[41H].*00FFH/],
    [answ({ terms: [term(1), 'Window 8'] }), /^error 10 \[8].*Modulo 128/],
    [answ({ terms: [term(1), 'Option 0AH'] }), /^error 10 .*half duplex/],
    [answ({ terms: [term(1, secondary), 'Xid "0G"'] }), /^error 10 \["0G"].*not a hex digit/],
    [answ({ terms: [loop, term(2)] }), /^error 10 .*not in loop mode/],
    [answ({ terms: [loop, 'Modulo 128'] }), /^error 10 .*no modulo 128/],
    [answ({ terms: [loop, 'Rej'] }), /^error 9 .*no REJ/],
    [answ({ terms: [loop, 'Xid "01"'] }), /^error 10 .*no XID/],
    [answ({ terms: [term(1), 'Option 40H'] }), /^warning 10 .*Option 48H/],
    [answ({ terms: [term(1, secondary), 'Option 10H'] }), /^warning 10 .*add SEC/],
    [answ({ terms: [term(1), 'Window 2', 'Window 3'] }), /^warning 11 .*replaces the one at "x.answ"\(10\)/],
    [answ({ terms: term(1, { select: '2024H' }) }), /^warning 9 \[2024H].*800 ms, shorter.*858 ms/],
    [answ({ terms: [term(1), term(2, { type: 'HDLCNRM.PT' })] }), /^warning 10 .*TWS.*multipoint/],
    [answ({ terms: term(1).replace('T1', 'n'.repeat(30)) }), /^warning 9 .*longer than 29/],
    [answ({ settings: 'Queue-Limit 2147483647' }), /^warning 3 .*lowered to 1000000/],
    [answ({ terms: [other, 'Option 1234H', 'Unheard-Of 1', term(1)] }), /^warning 9 \[X25.SVC.IN].*skipped/],
    [answ({ terms: term(1, { port: '0:0:3', type: 'HDLCABM.P' }) }), /^warning 9 .*skipped/],
    [answ({ terms: ['Pterm 0:0 X25.SVC 0 0', 'Lterm 5 X25.SVC'] }), /^warning 9 \[Pterm].*skipped/],
    [answ({ terms: ['Node-Definition', 'Local-Node 1'] }), /^warning 9 .*skipped/],
    [answ({ ports: [PORT, 'Subchannel-Definition', 'Subch 0:0:1'] }), /^warning 8 .*skipped/],
    [`${answ()}It's over`, /^warning 11 .*after End\$/],
  ])('case %#', (text, expected) => {
    expect(marks(text)).toEqual([expect.stringMatching(expected)]);
    expect(parse(text).config === undefined).toBe(expected.source.startsWith('^error'));
  });
});

test('a mistyped Term after a skipped terminal is still an error', () => {
  expect(marks(answ({ terms: [other, term(1).replace('Term', 'Trem')] }))[1]).toMatch(/^error 10 .*did you mean Term/);
});

test('all faults come in one run, in the order of the text', () => {
  const text = answ({
    settings: 'Bogus',
    ports: 'Port 0:0 RS233 0 Ext SDLC x1 FM0',
    terms: [term(1), term(1, { poll: 2 }), 'Window x'],
  });
  expect(marks(text).map((mark) => mark.split('] ')[0])).toEqual([
    'error 3 [Bogus',
    'error 7 [RS233',
    'error 7 [0',
    'error 7 [FM0',
    'error 10 [1',
    'error 11 [x',
  ]);
});
