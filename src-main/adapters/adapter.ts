// What a port needs from whatever carries its frames.
import type { Clock } from '../../src-shared/base/clock.ts';
import type { LineSettings } from '../../src-shared/config/model.ts';
import type { Direction, LineEvent, LineFrame } from '../../src-shared/frame/record.ts';
import type { OutgoingFrame } from '../line/outgoing-frame.ts';

export type { OutgoingFrame };

export interface AdapterSetup extends LineSettings {
  /** A monitor never sends, and leaves the modem signals alone as far as the hardware allows. */
  role: 'primary' | 'secondary' | 'monitor';
  /** Raise RTS only while sending. */
  controlledRts: boolean;
  /** The port is on a loop. A secondary then holds each transmission until it can take the go-ahead. */
  loop?: boolean;
  clockSource: Clock;
}

export interface AdapterInfo {
  /** The kind of adapter and the rate in force, such as `Emulated · 9600 NRZ`. */
  description: string;
  emulated: boolean;
  /** The rate in force. Absent on a line that has none, such as TCP. */
  rateBps?: number;
  startStop: boolean;
  /** From `dir=` in LINE: everything received here goes this way. */
  direction?: Direction;
  /** The damage that `send` can really put on the line. It throws a UserError on any other. */
  canSend: { badFcs: boolean; abort: boolean };
  /** The longest frame, address to information, that it can send. A longer one is left out, with `frames-lost`. */
  maxSendBytes?: number;
}

export interface Transmission {
  frames: readonly OutgoingFrame[];
  /** Loop mode: follow the last flag with the go-ahead. */
  goAhead?: boolean;
}

export interface SeenFrame extends LineFrame {
  /** When it ended, on the adapter's clock. */
  timeMs: number;
  /** Where the adapter knows, as a monitor on an emulated cable does. */
  direction?: Direction;
  /** What zscope itself did to it, in words. */
  injected?: string;
}

/** Built field by field, since a spread or `Object.assign` would cost more than deframing does. */
export function seenAt(
  { bytes, fcs, receivedFcs, damage }: LineFrame,
  timeMs: number,
  direction?: Direction,
): SeenFrame {
  const seen: SeenFrame = { bytes, fcs, timeMs, direction };
  if (receivedFcs !== undefined) seen.receivedFcs = receivedFcs;
  if (damage) seen.damage = damage;
  return seen;
}

/** No method is called from inside a call to the adapter, or after `close` has resolved. */
export interface AdapterListener {
  /** Part of a frame has arrived. Only adapters that see parts call this, again with each further part. */
  receiving(): void;
  /** Any frame that arrived, damaged ones too. The listener may keep its bytes. */
  received(frame: SeenFrame): void;
  /** One frame of a transmission has left. Always reported before any answer to it. */
  sent(frame: SeenFrame): void;
  /** The whole transmission has left: once for each `send`, unless `line-down` or `cancelSend` comes first. */
  drained(): void;
  /** Loop mode, primary: the go-ahead has come back, so every secondary has had its turn. */
  goAhead?(): void;
  /**
   * The line counts as down until the first `line-up`. After `line-down` the adapter recovers by itself.
   * `timeMs` is when it happened, where that was before now.
   */
  event(event: LineEvent, timeMs?: number): void;
}

export interface Adapter {
  /** Final once `open` has resolved. */
  readonly info: AdapterInfo;
  /**
   * Rejects with a UserError that says what to do if the device cannot be opened. A peer that has yet to connect is
   * no failure: `line-up` follows when it does.
   */
  open(listener: AdapterListener): Promise<void>;
  /** Call only while the line is up and the last transmission has drained. */
  send(transmission: Transmission): void;
  /** Gives up a transmission that is blocked, for want of a clock or CTS. */
  cancelSend(): void;
  /**
   * Only where the adapter can loop its transmitter to its own receiver, with nothing reaching the line. Call between
   * transmissions.
   */
  setLoopback?(on: boolean): Promise<void>;
  /** Safe to call twice. Closing is not `line-down`. */
  close(): Promise<void>;
}
