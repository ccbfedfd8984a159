// How frames travel over something that carries bytes.
import type { LineFrame } from '../../../src-shared/frame/record.ts';
import type { OutgoingFrame } from '../outgoing-frame.ts';

export interface Framing {
  /** For people, such as `start/stop`. */
  label: string;
  /** The bytes are themselves the line, rather than a way to reach a synchronous one. */
  startStop: boolean;
  /** The damage that `encode` can express. */
  canSend: { badFcs: boolean; abort: boolean };
  encode(frame: OutgoingFrame): Uint8Array;
  /** One for each connection. `onFrame` gets damaged frames too, and may keep their bytes. */
  createDeframer(onFrame: (frame: LineFrame) => void): ByteDeframer;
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
