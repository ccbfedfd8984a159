// The published API. Programs depend on every name here, so the file imports nothing and only ever gains.

/** docs/statuses.md says when each occurs. */
export type Status =
  | 'IO_OK'
  | 'IO_DSBL'
  | 'IO_TX_TMOUT'
  | 'IO_BUSY'
  | 'IO_TX_RETRY'
  | 'IO_TERM_TMOUT'
  | 'IO_INV_RESP'
  | 'IO_PROT_REJ'
  | 'IO_POLL'
  | 'IO_DOWN'
  | 'IO_LNK_DSC'
  | 'IO_LNK_RST'
  | 'ST25TXFR'
  | 'ST25RXFR';

export interface Terminal {
  zlu: number;
  name: string;
  /** Such as `0:3`. */
  port: string;
  role: 'primary' | 'secondary';
  address: number;
  /** As zmntr shows it, such as `Up`, `Down` or `Disabled`. */
  state: string;
  /** Messages, and errors, since the counters were reset. */
  received: number;
  sent: number;
  errors: number;
}

export type Delivery =
  | { kind: 'message'; zlu: number; data: Uint8Array }
  /** `down` says that the terminal is not up afterwards. `frmr` comes with a reject condition. */
  | { kind: 'status'; zlu: number; status: Status; down: boolean; frmr?: Uint8Array };

export interface SendOptions {
  /** `high` if absent. */
  priority?: 'express' | 'high' | 'low';
}

export interface ReceiveOptions {
  /** Ends the iteration. */
  signal?: AbortSignal;
}

export interface StartOptions {
  /** A pcapng file to record every port to. */
  record?: string;
}

/** A running mux. A wrong argument rejects with an Error that names the cause. */
export interface Mux {
  terminals(): Promise<Terminal[]>;
  /** These four resolve once the request is taken. What comes of it arrives as a status. */
  enable(zlu: number): Promise<void>;
  disable(zlu: number): Promise<void>;
  activate(zlu: number): Promise<void>;
  deactivate(zlu: number): Promise<void>;
  /** Resolves with the message's completion: `IO_OK` means that the far station has it. */
  send(zlu: number, data: Uint8Array, options?: SendOptions): Promise<Status>;
  /**
   * Becomes the receiver of these terminals. Their messages and statuses wait from then on, and at the queue limit the
   * terminals say RNR. Leaving the loop gives the terminals up.
   */
  receive(zlus: number | readonly number[], options?: ReceiveOptions): Promise<AsyncIterableIterator<Delivery>>;
  /** Stops a mux that this program started, or detaches from one that it did not. */
  close(): Promise<void>;
}
