// Every statement of an `.answ` file: its section, an example, and what it adds to the configuration.
import { distance } from 'fastest-levenshtein';
import { parseHex, toHex } from '../base/hex.ts';
import { type Token, shown } from './lexer.ts';
import {
  ELECTRICAL_INTERFACES,
  LIMITS,
  MAX_XID_BYTES,
  type MuxConfig,
  type PortConfig,
  type Range,
  SYSTEM_NAME_LENGTH,
  TERMINAL_NAME_LENGTH,
  type TerminalConfig,
  muxConfig,
  portConfig,
  portName,
  stationSettings,
} from './model.ts';
import { type StatementReader, type Subject, either, keywordAmong } from './statement-reader.ts';
import { DEVICE_TYPES, DEVICE_TYPE_NAMES, HIGHEST_POLL_WORD, stationFromWords } from './words.ts';

export const SECTIONS = [
  'Configuration',
  'Interface-Definition',
  'Port-Definition',
  'Terminal-Definition',
  'Node-Definition',
] as const;

export type Section = (typeof SECTIONS)[number];

/** The configuration so far. */
export interface Draft {
  config: MuxConfig;
  /** What the statements that follow add to. One that is too faulty to keep is not in `config`. */
  port?: PortConfig;
  terminal?: TerminalConfig;
  /** Inside another protocol's terminal, whose statements we do not know. */
  isSkipping?: boolean;
  /** Throws a UserError for a bad LINE. */
  checkLine?: (line: string) => void;
}

export interface Rule {
  section: Section;
  example: string;
  /** The statement that it adds to. */
  follows?: 'Port' | 'Term';
  /** It holds one value, which a second statement would replace. */
  isSingle?: boolean;
  read(reader: StatementReader, draft: Draft): Subject | void;
}

/** HP's way to say that a queue has no limit. */
const HIGHEST_HP_LIMIT = 2 ** 31 - 1;

/** The keyword, the setting, what we can run, and the highest value that a file may have. */
export const LIMIT_STATEMENTS = [
  ['Terminal-ZLU', 'terminalZlus', LIMITS.zlu, LIMITS.zlu[1]],
  ['Program-ZLU', 'programZlus', LIMITS.programZlus, LIMITS.programZlus[1]],
  ['Queue-Limit', 'queueLimit', LIMITS.messages, HIGHEST_HP_LIMIT],
  ['Transmit-Limit', 'transmitLimit', LIMITS.messages, HIGHEST_HP_LIMIT],
  ['Unack-Limit', 'unackLimitBytes', LIMITS.unackLimitBytes, HIGHEST_HP_LIMIT],
] as const;

/** They sized HP's tables in the kernel. */
const IGNORED_STATEMENTS = [
  'Logical-Term',
  'Physical-Term',
  'Interface-Table',
  'Buffer-Pool',
  'Logical-Size',
  'Logical-Data',
  'Port-Limit',
  'E1T1-Port-Limit',
];

const SLOT_PART: Range = [0, 0xffff];

function setting(example: string, read: (reader: StatementReader, config: MuxConfig) => void): Rule {
  return { section: 'Configuration', example, isSingle: true, read: (reader, draft) => read(reader, draft.config) };
}

function afterPort(example: string, read: (reader: StatementReader, port: PortConfig) => void): Rule {
  return {
    section: 'Port-Definition',
    example,
    follows: 'Port',
    isSingle: true,
    read: (reader, { port }) => (read(reader, port!), port),
  };
}

function afterTerm(example: string, read: (reader: StatementReader, terminal: TerminalConfig) => void): Rule {
  return {
    section: 'Terminal-Definition',
    example,
    follows: 'Term',
    isSingle: true,
    read: (reader, { terminal }) => (read(reader, terminal!), terminal),
  };
}

/** A card has no keyword: its statement starts with its type. */
export const CARD_RULE: Rule = { section: 'Interface-Definition', example: 'Mux 0 0:4', read: readCard };

export const RULES: Record<string, Rule> = {
  'System-Name': setting('System-Name "Plant 2"', (reader, config) => {
    config.systemName = reader.label('systemName', SYSTEM_NAME_LENGTH) ?? '';
  }),
  Port: { section: 'Port-Definition', example: 'Port 0:4 RS232 9600 Ext SDLC x1 NRZ', read: readPort },
  Line: { section: 'Port-Definition', example: 'Line "serial:/dev/ttyUSB0"', follows: 'Port', read: readLine },
  'Idle-Pause': afterPort('Idle-Pause 50', (reader, port) => {
    port.idlePauseMs = reader.number('idlePauseMs', LIMITS.idlePauseMs) ?? port.idlePauseMs;
  }),
  Term: {
    section: 'Terminal-Definition',
    example: 'Term 1 0:0 HDLCNRM.P 0041H 4024H 0 0 0 0 0 "Name"',
    read: readTerm,
  },
  Option: afterTerm('Option 02H', readOption),
  Modulo: afterTerm('Modulo 128', (reader, { station }) => {
    station.modulo = reader.choice('modulo', ['8', '128']) === '8' ? 8 : 128;
  }),
  Window: afterTerm('Window 7', (reader, { station }) => {
    station.window = reader.number('window', LIMITS.window) ?? station.window;
  }),
  Rej: afterTerm('Rej', (_, { station }) => {
    station.rej = true;
  }),
  Xid: afterTerm('Xid "02 00 01 70 00 01"', readXid),
  Ldata: { ...afterTerm('Ldata', (reader) => reader.skipRest()), isSingle: false },
};

for (const [keyword, name, [lowest, highest], highestWritten] of LIMIT_STATEMENTS) {
  RULES[keyword] = setting(`${keyword} ${muxConfig()[name]}`, (reader, config) => {
    const limit = reader.number('limit', [lowest, highestWritten]) ?? highest;
    if (limit > highest) reader.warn(`${keyword} is lowered to ${highest}, the most that zscope allows; write that`);
    config[name] = Math.min(limit, highest);
  });
}

for (const keyword of IGNORED_STATEMENTS) {
  RULES[keyword] = { section: 'Configuration', example: keyword, read: (reader) => reader.skipRest() };
}

for (const keyword of ['Pterm', 'Lterm']) {
  RULES[keyword] = {
    section: 'Terminal-Definition',
    example: keyword,
    read(reader, draft) {
      reader.warn(`${keyword} is skipped: a terminal is not split in two here; write an HDLC-NRM one as Term`);
      reader.skipRest();
      draft.isSkipping = true;
    },
  };
}

export const KEYWORDS = Object.keys(RULES);

function readCard(reader: StatementReader, { config }: Draft): Subject | void {
  reader.needs(3);
  const number = reader.number('card', LIMITS.card);
  const slot = [reader.number('slot', SLOT_PART), reader.number('slot', SLOT_PART)];
  // Later machines had longer hardware paths.
  while (reader.hasNumberNext && slot.length < 8) slot.push(reader.number('slot', SLOT_PART));
  reader.skipRest();
  if (number === undefined) return;
  const card = { number, type: reader.start.text, slot: reader.hasFault ? `unknown ${number}` : slot.join(':') };
  config.cards.push(card);
  return card;
}

function readPortName(reader: StatementReader): string | undefined {
  const card = reader.number('card', LIMITS.card);
  const port = reader.number('port', LIMITS.port);
  return card === undefined || port === undefined ? undefined : portName(card, port);
}

function readPort(reader: StatementReader, draft: Draft): Subject {
  reader.needs(7);
  const name = readPortName(reader);
  const port = portConfig(name ?? '');
  if (!reader.hasNumberNext && !/^\d/.test(reader.next?.text ?? '')) {
    port.electrical = reader.choice('electrical', ELECTRICAL_INTERFACES) ?? port.electrical;
    reader.needs(5);
  }
  // The highest speed in place of a faulty one raises no warning about T1.
  port.rateBps = reader.number('rateBps', LIMITS.rateBps) ?? LIMITS.rateBps[1];
  port.clock = reader.choice('clock', ['Ext', 'Int']) === 'Int' ? 'internal' : 'external';
  reader.choice('mode', ['SDLC']);
  reader.choice('multiplier', ['x1', 'x16', 'x32', 'x64']);
  port.encoding = reader.choice('encoding', ['NRZ', 'NRZI']) === 'NRZI' ? 'nrzi' : 'nrz';
  if (name !== undefined) draft.config.ports.push(port);
  return (draft.port = port);
}

function readLine(reader: StatementReader, { port, checkLine }: Draft): Subject | void {
  const line = reader.string('line')?.trim();
  if (line === undefined) return;
  port!.lines.push(line);
  reader.attempt(() => checkLine?.(line));
  return port;
}

function readTerm(reader: StatementReader, draft: Draft): Subject | void {
  reader.needs(4);
  const zlu = reader.number('zlu', LIMITS.zlu);
  const port = readPortName(reader);
  // Terminals on channelised cards have a subchannel after the port.
  const subchannel = reader.hasNumberNext ? reader.take('port') : undefined;
  const type = reader.next;
  draft.isSkipping = type !== undefined && isOtherProtocol(type);
  if (draft.isSkipping) {
    reader.take('deviceType');
    reader.warn(`this terminal is skipped: ${shown(type!)} is not an HDLC-NRM device type, such as HDLCNRM.P`);
    return reader.skipRest();
  }
  reader.needs(9);
  if (subchannel) reader.fault(`expected a device type here; write ${either(DEVICE_TYPE_NAMES)}`, subchannel.span);
  const terminal = readTerminal(reader, { zlu: zlu ?? 0, port: port ?? '' });
  if (zlu !== undefined && port !== undefined && terminal.written) draft.config.terminals.push(terminal);
  return (draft.terminal = terminal);
}

/** The result lacks `written` if its type or words are faulty. */
function readTerminal(reader: StatementReader, place: Pick<TerminalConfig, 'zlu' | 'port'>): TerminalConfig {
  const deviceType = reader.choice('deviceType', DEVICE_TYPE_NAMES);
  const poll = reader.number('poll', [0, HIGHEST_POLL_WORD]);
  const select = reader.number('select', [0, 0xffff]);
  const applicationData = Array.from(
    { length: 5 },
    () => reader.number('applicationData', LIMITS.applicationData) ?? 0,
  );
  const name = reader.label('name', TERMINAL_NAME_LENGTH) ?? '';
  if (deviceType === undefined || poll === undefined || select === undefined) {
    return { ...place, name, station: stationSettings('primary', 0) };
  }
  const written = { poll, select, option: DEVICE_TYPES[deviceType], deviceType, applicationData };
  return { ...place, name, station: stationFromWords(written), written };
}

/** A slip in typing HDLCNRM must be an error, not a terminal that quietly goes missing. */
function isOtherProtocol(type: Token): boolean {
  if (type.kind !== 'word' || !/^[a-z]/i.test(type.text) || keywordAmong(type, DEVICE_TYPE_NAMES)) return false;
  const letters = type.text
    .slice(0, 40)
    .toUpperCase()
    .replace(/[^A-Z]/g, '');
  const family = type.text.slice(0, 40).toUpperCase().split('.')[0]!;
  const isTransposed = [...family].sort().join('') === [...'HDLCNRM'].sort().join('');
  return !(letters.includes('NRM') || isTransposed || distance(family, 'HDLCNRM') <= 1);
}

function readOption(reader: StatementReader, terminal: TerminalConfig): void {
  const option = reader.number('option', [0, 0xff]);
  if (option === undefined || !terminal.written) return;
  const { role, modulo, window, rej, xid } = terminal.station;
  terminal.written.option = option;
  terminal.station = { ...stationFromWords(terminal.written), modulo, window, rej, xid };
  if (terminal.station.role === role) return;
  const fix = `Option replaces the whole word, so ${role === 'secondary' ? 'add' : 'take away'} SEC (01H) to keep the role`;
  reader.warn(`this makes a ${terminal.station.role} of the ${role} type ${terminal.written.deviceType}; ${fix}`);
}

function readXid(reader: StatementReader, { station }: TerminalConfig): void {
  const text = reader.string('xid');
  reader.attempt(() => (station.xid = toHex(parseHex(text ?? ''))), `; write it like ${RULES.Xid!.example}`);
  if (station.xid.length > 2 * MAX_XID_BYTES)
    reader.fault(`the XID data is too long; give ${MAX_XID_BYTES} bytes at most`);
}
