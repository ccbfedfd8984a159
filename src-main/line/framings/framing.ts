// How frames travel over something that carries bytes.
import type { LineEvent, LineFrame } from '../../../src-shared/frame/record.ts';
import type { OutgoingFrame } from '../outgoing-frame.ts';

export type FrameHandler = (frame: LineFrame) => void;

export interface Framing {
  /** For people, such as `start/stop`. */
  label: string;
  /** The bytes are themselves the line, rather than a way to reach a synchronous one. */
  startStop: boolean;
  carriesFcs: boolean;
  /** The damage that `encode` can express. */
  canSend: { badFcs: boolean; abort: boolean };
  /** Address, control and information. */
  maxSendBytes?: number;
  dongle?: Dongle;
  /** Why this frame cannot be carried, and what to do about it, if it cannot. */
  refusal?(frame: OutgoingFrame): string | undefined;
  encode(frame: OutgoingFrame): Uint8Array;
  /**
   * One for each connection. `onFrame` gets damaged frames too, and may keep their bytes. `onMessage` gets what a
   * dongle says for itself.
   */
  createDeframer(onFrame: FrameHandler, onMessage?: (message: Uint8Array) => void): ByteDeframer;
}

/** Gives the same frames however the bytes are split, and holds no more than one frame of MAX_FRAME_BYTES. */
export interface ByteDeframer {
  /** Some of a frame has arrived, but not its end. */
  readonly midFrame: boolean;
  /** Keeps no reference to the bytes. */
  push(bytes: Uint8Array): void;
  /** The bytes stopped coming. Any open frame is reported as aborted. */
  interrupt(): void;
}

/** A device that clocks frames on and off a synchronous line, and takes commands among them. */
export interface Dongle {
  takesCommandsOverTcp: boolean;
  /** Its receiver can follow a clock other than its own. */
  canTap: boolean;
  /** The rates that it has, in words, if this is not one of them. */
  otherRates(rateBps: number): string | undefined;
  /** One for each connection. */
  createControl(settings: DongleSettings, report: (event: LineEvent) => void): DongleControl;
}

export interface DongleSettings {
  rateBps: number;
  isMonitor: boolean;
  controlledRts: boolean;
}

export interface DongleControl {
  /** Sets the dongle up, and makes it speak. */
  readonly greeting: Uint8Array;
  /** It has answered the greeting. */
  readonly isReady: boolean;
  /** Where the dongle has told its limit. */
  readonly maxSendBytes?: number;
  /** What to ask it now, if anything. Called some ten times a second, between frames. */
  query?(): Uint8Array | undefined;
  handle(message: Uint8Array): void;
}
