// A checked configuration: what an `.answ` file, a command line or the window's set-up form asks a mux to run.
import type { LineEncoding, Modulo } from '../frame/record.ts';

export const PORTS_PER_CARD = 8;

/** One station's behaviour, as plain fields. The poll, select and option words are HP's packing of most of them. */
export interface StationSettings {
  role: 'primary' | 'secondary';
  address: number;
  modulo: Modulo;
  window: number;
  /** The longest information field received. Sending is not limited. */
  maxInfoBytes: number;
  /** Retries after the first try. */
  n2: number;
  /** Primary: how long to wait for a final. */
  t1Ms: number;
  /** Secondary: how long without a poll before it reports IO_POLL. */
  pollTimeoutMs: number;
  /** Send REJ on a sequence gap. A received REJ is always acted on. */
  rej: boolean;
  twoWaySimultaneous: boolean;
  halfDuplex: boolean;
  remotePowerControl: boolean;
  controlledRts: boolean;
  broadcast: boolean;
  loop: boolean;
  loopPacingMs: number;
  noSlowPoll: boolean;
  /** Secondary: the information field of its answer to XID, in hex. */
  xid: string;
}

export interface TerminalWords {
  poll: number;
  select: number;
  option: number;
}

export interface TerminalConfig {
  zlu: number;
  /** The name of its port, such as `0:3`. */
  port: string;
  name: string;
  station: StationSettings;
  /** As an `.answ` file wrote them, for display. The stations read `station` only. */
  written?: TerminalWords & { deviceType: string; applicationData: number[] };
}

export const ELECTRICAL_INTERFACES = ['RS232', 'RS422', 'RS449', 'RS530', 'V35', 'X21'] as const;

/** The part of a port's set-up that its adapter needs. */
export interface LineSettings {
  electrical: (typeof ELECTRICAL_INTERFACES)[number];
  rateBps: number;
  clock: 'external' | 'internal';
  encoding: LineEncoding;
}

export interface PortConfig extends LineSettings {
  /** `card:port` for a mux port, such as `0:3`. */
  name: string;
  /**
   * LINE texts. None: an emulated cable to the neighbouring port. Two: the sides of a tap.
   * A port without terminals only listens.
   */
  lines: string[];
  /** The rest after a poll cycle that moved no data. */
  idlePauseMs: number;
}

export interface CardConfig {
  number: number;
  type: string;
  /** `bus:slot`, for display. */
  slot: string;
}

export interface MuxConfig {
  systemName: string;
  /** The highest ZLU that a terminal may have. Programs are numbered from the next. */
  terminalZlus: number;
  /** How many programs may be attached at once. */
  programZlus: number;
  /** Messages that wait for one program to read them. */
  queueLimit: number;
  /** Messages that wait for one terminal to send them. */
  transmitLimit: number;
  /** Bytes that one terminal has been given and that are not yet acknowledged. */
  unackLimitBytes: number;
  cards: CardConfig[];
  ports: PortConfig[];
  terminals: TerminalConfig[];
}

export function portName(card: number, port: number): string {
  return `${card}:${port}`;
}

export function stationSettings(
  role: StationSettings['role'],
  address: number,
  changes: Partial<StationSettings> = {},
): StationSettings {
  return {
    role,
    address,
    modulo: 8,
    window: 7,
    maxInfoBytes: 1024,
    n2: 7,
    t1Ms: 1000,
    pollTimeoutMs: 1000,
    rej: false,
    twoWaySimultaneous: false,
    halfDuplex: false,
    remotePowerControl: false,
    controlledRts: false,
    broadcast: false,
    loop: false,
    loopPacingMs: 100,
    noSlowPoll: false,
    xid: '',
    ...changes,
  };
}

export function portConfig(name: string, changes: Partial<PortConfig> = {}): PortConfig {
  return {
    name,
    electrical: 'RS232',
    rateBps: 9600,
    clock: 'external',
    encoding: 'nrz',
    lines: [],
    idlePauseMs: 50,
    ...changes,
  };
}

export function muxConfig(changes: Partial<MuxConfig> = {}): MuxConfig {
  return {
    systemName: '',
    terminalZlus: 800,
    programZlus: 100,
    queueLimit: 1000,
    transmitLimit: 256,
    unackLimitBytes: 1024 * 1024,
    cards: [{ number: 0, type: 'Mux', slot: '0:0' }],
    ports: [],
    terminals: [],
    ...changes,
  };
}

export type Range = readonly [lowest: number, highest: number];

/** What each number of a configuration may be. */
export const LIMITS = {
  zlu: [1, 65_535],
  programZlus: [1, 10_000],
  messages: [1, 1_000_000],
  unackLimitBytes: [1, 2 ** 30],
  card: [0, 255],
  port: [0, PORTS_PER_CARD - 1],
  rateBps: [1, 100_000_000],
  idlePauseMs: [0, 60_000],
  window: [1, 127],
  applicationData: [-(2 ** 31), 2 ** 32 - 1],
} as const satisfies Record<string, Range>;

export const SYSTEM_NAME_LENGTH = 79;
export const TERMINAL_NAME_LENGTH = 29;
export const MAX_XID_BYTES = 255;
