// Something that carries bytes. With a framing it makes an adapter.
import type { Signals } from '../../../src-shared/frame/record.ts';

export interface Transport {
  /** Such as `Serial /dev/ttyUSB0`. Final once `open` has resolved, as is the rate. */
  readonly description: string;
  readonly rateBps?: number;
  /** The pause before `connect` is tried again. */
  readonly retryMs: number;
  /** Rejects with a UserError that says what to do, if waiting would not help. */
  open(): Promise<void>;
  /** The next connection, one at a time. Rejects with the cause if there is none to be had, or once `stop` aborts. */
  connect(stop: AbortSignal): Promise<Connection>;
  close(): Promise<void>;
}

export interface ConnectionListener {
  /** The bytes are valid during the call only. */
  data(bytes: Uint8Array): void;
  signals(signals: Signals): void;
  /** The connection is of no more use. May come more than once, and after `close`. */
  lost(cause: string): void;
}

export interface Connection {
  /** How long a byte takes on the line, or 0 where nothing paces them. */
  readonly byteMs: number;
  start(listener: ConnectionListener): void;
  /** Resolves when the bytes have left, as far as can be known. `last` ends a transmission. One write at a time. */
  write(bytes: Uint8Array, last: boolean): Promise<void>;
  /** Gives up any write in progress. Never rejects. */
  close(): Promise<void>;
}
