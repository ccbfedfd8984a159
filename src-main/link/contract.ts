// The stations of one port, as their owner sees them. Nothing here does I/O or reads a clock: after any call that
// takes the time, the owner drains `pollEvent`, asks `pollTransmit`, and sets its timer by `nextTimeoutMs`.
import type { StationSettings } from '../../src-shared/config/model.ts';
import type { StatusName } from '../../src-shared/status/codes.ts';
import type { TerminalRequest } from '../../src-shared/status/snapshot.ts';

export interface LinkSettings {
  /** All primary or all secondary, each with an address of its own. */
  stations: readonly StationSettings[];
  idlePauseMs: number;
  /** To tell how long a frame takes. */
  rateBps: number;
  /** Between the tries of a down station. HP's 33 s if absent. */
  slowPollMs?: number;
}

export const PRIORITIES = ['express', 'high', 'low'] as const;
export type Priority = (typeof PRIORITIES)[number];

export interface OutgoingMessage {
  /** The owner's name for it, returned in its one completion. */
  id: number;
  data: Uint8Array;
  priority: Priority;
}

/** Frames that go out back to back. */
export interface Burst {
  /** Address, control and information of each. */
  frames: Uint8Array[];
  /** Loop mode: follow the last flag with the go-ahead. */
  goAhead?: boolean;
}

export type LinkEvent = { address: number } & (
  | { kind: 'received'; data: Uint8Array }
  | { kind: 'completed'; id: number; status: StatusName }
  | { kind: 'status'; status: StatusName; down: boolean; frmr?: Uint8Array }
);

export interface StationView {
  /** False again once a disable has finished. */
  enabled: boolean;
  active: boolean;
  /** From IO_OK until a status with `down`. A reset does not end it. */
  up: boolean;
  /** Messages not yet completed. */
  queued: number;
  /** Timeouts, retransmissions and reject conditions since the link was made. */
  errors: number;
}

export interface Link {
  /** It starts disabled, and the others run on. Its role and its loop mode must be the link's, and its address free. */
  addStation(settings: StationSettings): void;
  /** Only once it is disabled, and its events have been taken. */
  removeStation(address: number): void;
  request(address: number, request: TerminalRequest, nowMs: number): void;
  /**
   * Ends in exactly one `completed` event. The owner bounds how many wait. A message waits while the link comes up or
   * is reset, and gets IO_DOWN once a status has declared the terminal down.
   */
  send(address: number, message: OutgoingMessage, nowMs: number): void;
  /** The terminal's receiver has no room, so the station answers RNR until it has. */
  setReceiverFull(address: number, full: boolean, nowMs: number): void;
  /** HP's control write of type 1: the data of a loop primary's TEST, up to 6 bytes. Anything else is IO_PROT_REJ. */
  setTestData(address: number, data: Uint8Array): StatusName;

  /** Part of a frame has arrived, and more is expected. T1 does not cut into it. */
  handleReceiving(nowMs: number): void;
  /** An intact frame: address, control and information. */
  handleFrame(bytes: Uint8Array, nowMs: number): void;
  /** A frame ended short, aborted or with a bad FCS. */
  handleDamagedFrame(nowMs: number): void;
  /** The last bit of the burst has left. Call it before any answer is handed in. No other burst is offered before it. */
  handleSent(nowMs: number): void;
  /** Loop mode, primary: the go-ahead has come back, so every secondary has had its turn. */
  handleGoAhead(nowMs: number): void;
  /** The adapter went away, taking any burst in progress with it, or came back. It starts out available. */
  handleLine(available: boolean, nowMs: number): void;
  /**
   * Returns true if the burst in progress is blocked and has been given up. The owner then cancels the adapter's
   * transmission before it asks `pollTransmit`, and calls no `handleSent` for it. The stations report IO_TX_TMOUT.
   */
  handleTimeout(nowMs: number): boolean;

  pollTransmit(nowMs: number): Burst | undefined;
  pollEvent(): LinkEvent | undefined;
  /** When to call `handleTimeout`, on the clock of `nowMs`. */
  nextTimeoutMs(): number | undefined;
  station(address: number): StationView;
}
