// A running mux, as the consoles, the window and programs see it. A wrong ZLU or argument throws a UserError.
import type { Clock } from '../../src-shared/base/clock.ts';
import type { MuxConfig, PortConfig, TerminalConfig } from '../../src-shared/config/model.ts';
import type { Fault } from '../../src-shared/frame/faults.ts';
import { FCS_SIZE } from '../../src-shared/frame/fcs.ts';
import { type Direction, MAX_FRAME_BYTES, type Modulo } from '../../src-shared/frame/record.ts';
import type { StatusName } from '../../src-shared/status/codes.ts';
import type { MuxSnapshot, TerminalRequest } from '../../src-shared/status/snapshot.ts';
import type { Replies } from '../../src-shared/tester/replies.ts';
import type { Adapter, OutgoingFrame, SeenFrame } from '../adapters/adapter.ts';
import type { Priority } from '../link/contract.ts';

/** What the longest frame holds, beside its address, a control field of two bytes and its FCS. */
export const MAX_MESSAGE_BYTES = MAX_FRAME_BYTES - 3 - FCS_SIZE;
/** For a sender of many messages: more than the largest window, so that the link never runs dry. */
export const MOST_IN_FLIGHT = 128;

/** What reaches the sender's queue: 0 and 8 nothing, 1 failures, 2 every completion, 5 and 7 the same with the data. */
export const SEND_MODES = [0, 1, 2, 5, 7, 8] as const;
export type SendMode = (typeof SEND_MODES)[number];

export interface SendOptions {
  priority?: Priority;
  mode?: SendMode;
  /** Returned in the completion. */
  tag?: number;
}

export interface Completion {
  kind: 'completion';
  zlu: number;
  status: StatusName;
  tag: number;
  data?: Uint8Array;
}

export type Delivery =
  | { kind: 'message'; zlu: number; data: Uint8Array }
  | { kind: 'status'; zlu: number; status: StatusName; down: boolean; frmr?: Uint8Array }
  | Completion;

/** A user of terminals, with a ZLU and an input queue of its own. */
export interface Program {
  readonly zlu: number;
  /** Deliveries that wait to be read. */
  readonly queued: number;
  /** At this many the program's terminals answer RNR. */
  queueLimit: number;
  /** Becomes the one program that gets the terminal's messages and statuses. */
  receiveFrom(zlu: number): void;
  /** Resolves when the terminal is within its limits for one more message, or the signal aborts. */
  roomToSend(zlu: number, signal?: AbortSignal): Promise<void>;
  /** Resolves with the message's one completion, whatever the mode. Past a limit the message is held, in order. */
  send(zlu: number, data: Uint8Array, options?: SendOptions): Promise<Completion>;
  /** The next delivery; undefined once the signal aborts or the program is closed. */
  read(signal?: AbortSignal): Promise<Delivery | undefined>;
  peek(): Delivery | undefined;
  /** Gives up its terminals and its ZLU. Messages already sent still go out. */
  close(): void;
}

export interface HandFrameOptions {
  /** How long to gather what arrives afterwards. A poll or a final ends it sooner. */
  listenMs?: number;
  signal?: AbortSignal;
}

export interface HandFrameResult {
  /** The frame as it left: twice, if a fault duplicated it. */
  sent: SeenFrame[];
  heard: SeenFrame[];
}

/** What a tester may do to a port that has stations. A new set-up of the port ends all of it. */
export interface PortTools {
  /** The way that the port's own frames go. */
  readonly sends: Direction;
  /** The modulus that the port's station at this address is set up for; 8 if there is none. */
  moduloOf(address: number | undefined): Modulo;
  /** Returns its id. The port's snapshot lists the faults in force. */
  injectFault(fault: Fault): number;
  /** Ends one fault or all, and returns how many. */
  clearFaults(id?: number): number;
  /** Goes out as soon as the transmitter is free, whoever has the turn. The stations do not know of it. */
  sendFrame(frame: OutgoingFrame, options?: HandFrameOptions): Promise<HandFrameResult>;
  /**
   * The line as an adapter for one test, such as `a scan`. From its `open` to its `close` the stations stand still,
   * and their messages wait. Its frames are recorded, and meet the faults in force. With `sends`, a port whose frames
   * go the other way refuses.
   */
  lend(purpose: string, sends?: Direction): Adapter;
}

export interface Mux {
  readonly clock: Clock;
  /** With every change made since the start. */
  readonly config: MuxConfig;
  /** Aborts as `close` begins. */
  readonly closing: AbortSignal;
  snapshot(): MuxSnapshot;
  request(zlu: number, request: TerminalRequest): void;
  resetCounters(zlu: number): void;
  /** The data of a loop primary's TEST, up to 6 bytes. Anything else gives IO_PROT_REJ. */
  setLoopTestData(zlu: number, data: Uint8Array): StatusName;
  openProgram(): Program;
  /** The terminal answers each message by these rules, until they are replaced. Its receiver still gets the message. */
  setReplies(zlu: number, replies: Replies | undefined, onUndelivered?: (status: StatusName) => void): void;
  /** A monitor port refuses. */
  portTools(name: string): PortTools;
  /**
   * Adds a port or replaces it and its terminals, which start disabled and keep their receivers. Other ports are not
   * disturbed. If the new lines cannot be opened, the old set-up runs on.
   */
  configurePort(port: PortConfig, terminals: readonly TerminalConfig[]): Promise<void>;
  /**
   * Replaces a disabled terminal's settings, its port among them. It keeps its receiver, and other terminals are not
   * disturbed. A port that loses its last terminal becomes a monitor.
   */
  configureTerminal(terminal: TerminalConfig): Promise<void>;
  /** Changes what is only shown. No port is disturbed. */
  relabel(labels: Pick<MuxConfig, 'systemName' | 'cards'>): void;
  removePort(name: string): Promise<void>;
  /** Closes every port and completes every message. */
  close(): Promise<void>;
}
