// The rules that hold between the parts of a configuration, wherever it came from.
import { ALL_STATIONS_ADDRESS } from '../frame/record.ts';
import { hexByte } from '../base/hex.ts';
import { counted, formatDuration } from '../base/text.ts';
import type { Severity } from './diagnostics.ts';
import type { MuxConfig, PortConfig, StationSettings, TerminalConfig } from './model.ts';
import type { Subject, ValueName } from './statement-reader.ts';

export interface Problem {
  severity: Severity;
  /** The cause, then the likely fix. */
  message: string;
  subject: Subject;
  /** The value to point at. */
  value: ValueName;
}

type Problems = Generator<Problem>;

function error(subject: Subject, value: ValueName, message: string): Problem {
  return { severity: 'error', subject, value, message };
}

function warning(subject: Subject, value: ValueName, message: string): Problem {
  return { severity: 'warning', subject, value, message };
}

/** Each item whose key an earlier one has, with the first that had it. */
function* repeats<T>(items: readonly T[], keyOf: (item: T) => string | number): Generator<[item: T, first: T]> {
  const firsts = new Map<string | number, T>();
  for (const item of items) {
    const first = firsts.get(keyOf(item));
    if (first) yield [item, first];
    else firsts.set(keyOf(item), item);
  }
}

export function checkConfig(config: MuxConfig): Problem[] {
  const terminalsOn = new Map(config.ports.map((port) => [port.name, { port, terminals: [] as TerminalConfig[] }]));
  for (const terminal of config.terminals) terminalsOn.get(terminal.port)?.terminals.push(terminal);
  return [
    ...checkCards(config),
    ...checkPorts(config),
    ...checkTerminals(config),
    ...[...terminalsOn.values()].flatMap(({ port, terminals }) => [
      ...checkSharing(port, terminals),
      ...checkTiming(port, terminals),
    ]),
  ];
}

function* checkCards({ cards }: MuxConfig): Problems {
  for (const [card] of repeats(cards, ({ number }) => number)) {
    yield error(card, 'card', `card ${card.number} is defined twice; give each card its own number`);
  }
  for (const [card, first] of repeats(cards, ({ slot }) => slot)) {
    yield error(card, 'slot', `card ${first.number} is already in slot ${card.slot}; give each card its own slot`);
  }
}

function* checkPorts({ cards, ports }: MuxConfig): Problems {
  const cardNumbers = new Set(cards.map(({ number }) => number));
  for (const [port] of repeats(ports, ({ name }) => name)) {
    yield error(port, 'port', `port ${port.name} is defined twice; remove or renumber one`);
  }
  for (const port of ports) {
    const card = parseInt(port.name);
    if (!cardNumbers.has(card)) {
      yield error(port, 'card', `card ${card} is not defined; add Mux ${card} 0:${card} to Interface-Definition`);
    }
    if (port.lines.length > 2) {
      yield error(port, 'line', `port ${port.name} has ${port.lines.length} lines; give one, or two for a tap`);
    }
  }
}

function* checkTerminals({ ports, terminals, terminalZlus }: MuxConfig): Problems {
  const portNames = new Set(ports.map(({ name }) => name));
  for (const [terminal, first] of repeats(terminals, ({ zlu }) => zlu)) {
    yield error(terminal, 'zlu', `ZLU ${first.zlu} is already used by "${first.name}"; give each terminal its own`);
  }
  for (const terminal of terminals) {
    const { zlu, port, station } = terminal;
    if (zlu > terminalZlus) {
      yield error(terminal, 'zlu', `ZLU ${zlu} is above Terminal-ZLU ${terminalZlus}; raise that to ${zlu} or more`);
    }
    if (!portNames.has(port)) yield error(terminal, 'port', `port ${port} is not defined; add it to Port-Definition`);
    for (const [report, value, isBroken, text] of STATION_RULES) {
      if (isBroken(station)) yield report(terminal, value, `ZLU ${zlu} ${text}`);
    }
  }
}

type StationRule = [report: typeof error, value: ValueName, isBroken: (s: StationSettings) => boolean, text: string];

/** The broadcast terminal polls nobody, so that what it says about polling does not matter. */
const polls = (station: StationSettings): boolean => station.role === 'primary' && !station.broadcast;

// prettier-ignore
const STATION_RULES: StationRule[] = [
  [error, 'poll', (s) => s.address === 0,
    "has address 00, which no station may have; put the secondary's address in the poll word, like 0041H"],
  [error, 'poll', (s) => s.address === ALL_STATIONS_ADDRESS && !s.broadcast,
    'has the broadcast address FF; give it another, or the type HDLCNRM.PBT or HDLCNRM.SB'],
  [error, 'poll', (s) => s.broadcast && s.address !== ALL_STATIONS_ADDRESS && s.address !== 0,
    'is a broadcast terminal, whose address must be FF; give it the poll word 00FFH'],
  [error, 'window', (s) => s.window >= s.modulo,
    'has a window too large for modulo 8; give it 7 or less, or add Modulo 128'],
  [error, 'option', (s) => polls(s) && s.twoWaySimultaneous && (s.halfDuplex || s.loop),
    'cannot be two-way simultaneous in half duplex or on a loop; take TWS (02H) out of its option word'],
  [error, 'modulo', (s) => s.loop && s.modulo === 128, 'is in loop mode, which has no modulo 128; remove Modulo'],
  [error, 'option', (s) => s.loop && s.rej, 'is in loop mode, which has no REJ; remove Rej'],
  [error, 'xid', (s) => s.loop && s.xid !== '', 'is in loop mode, which has no XID; remove Xid'],
  [warning, 'option', (s) => polls(s) && s.loop && s.controlledRts,
    'is in loop mode, where RTS is always on; take RTS (10H) out of its option word'],
  [warning, 'option', (s) => polls(s) && s.loop && !s.halfDuplex,
    'is in loop mode, which goes with half duplex; give it Option 48H'],
  [warning, 'xid', (s) => s.role === 'primary' && !s.loop && s.xid !== '',
    'is a primary, and only a secondary answers XID; remove Xid'],
];

/** What a port's terminals must agree on: how each stands, and the fix. */
const AGREEMENTS: [standing: (station: StationSettings) => string | undefined, fix: string][] = [
  [({ role }) => `is a ${role}`, "a port's terminals are all primary or all secondary, so move one to another port"],
  [
    ({ controlledRts }) => (controlledRts ? 'raises RTS only while sending' : 'keeps RTS on'),
    'set RTS (10H) in the option word of all of them or of none',
  ],
  [
    ({ loop, broadcast }) => (broadcast ? undefined : `is ${loop ? 'in' : 'not in'} loop mode`),
    'set SLM (40H) in the option word of all of them or of none',
  ],
];

function* checkSharing(port: PortConfig, terminals: TerminalConfig[]): Problems {
  if (port.lines.length === 2 && terminals[0]) {
    const fix = 'move the terminal, or remove one Line';
    yield error(terminals[0], 'port', `port ${port.name} has two lines, so it is a tap and only listens; ${fix}`);
  }
  for (const [terminal, first] of repeats(terminals, ({ station }) => (station.broadcast ? 'all' : station.address))) {
    const { broadcast, address } = terminal.station;
    const taken = broadcast ? 'the broadcast terminal' : `address ${hexByte(address)}`;
    const fix = broadcast ? 'a port has only one, so remove this one' : 'give this one another in its poll word';
    yield error(terminal, 'poll', `ZLU ${first.zlu} is already ${taken} on port ${port.name}; ${fix}`);
  }
  // A terminal in the wrong role disagrees about the rest too, which is no news.
  const reported = new Set<TerminalConfig>();
  for (const [standing, fix] of AGREEMENTS) {
    const [first, ...others] = terminals.filter((terminal) => standing(terminal.station) && !reported.has(terminal));
    for (const terminal of others.filter(({ station }) => standing(station) !== standing(first!.station))) {
      const [own, theirs] = [terminal, first!].map(({ zlu, station }) => `ZLU ${zlu} ${standing(station)}`);
      reported.add(terminal);
      yield error(terminal, 'option', `on port ${port.name}, ${own} but ${theirs}; ${fix}`);
    }
  }
}

function* checkTiming(port: PortConfig, terminals: TerminalConfig[]): Problems {
  const pollers = terminals.filter(({ station }) => polls(station));
  for (const terminal of pollers) {
    const { t1Ms, maxInfoBytes, modulo, twoWaySimultaneous } = terminal.station;
    // Two flags, the address, the control field and the FCS.
    const frameMs = ((maxInfoBytes + (modulo === 8 ? 6 : 7)) * 8000) / port.rateBps;
    if (t1Ms < frameMs) {
      const frame = `${counted(maxInfoBytes, 'byte')} take ${formatDuration(frameMs)} at ${port.rateBps} bit/s`;
      const cause = `T1 of ZLU ${terminal.zlu} is ${formatDuration(t1Ms)}, shorter than the longest frame (${frame})`;
      yield warning(terminal, 'select', `${cause}; raise T1 in the select word`);
    }
    if (twoWaySimultaneous && pollers.length > 1) {
      const cause = `ZLU ${terminal.zlu} is two-way simultaneous (TWS) on multipoint port ${port.name}`;
      yield warning(
        terminal,
        'option',
        `${cause}, where a busy secondary can keep the poll without end; use HDLCNRM.P`,
      );
    }
  }
}
