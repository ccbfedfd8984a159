// Puts bytes on a connection, one write at a time and no faster than the line takes them.
import { concatBytes } from '../../../src-shared/base/bytes.ts';
import { sleep } from '../../../src-shared/base/clock.ts';
import { encodeBits } from '../../line/bit-encoder.ts';
import type { OutgoingFrame } from '../../line/outgoing-frame.ts';
import type { FramingSetup } from './framing-setup.ts';
import type { Connection } from './transport.ts';

const START_STOP_BITS_PER_BYTE = 10;

/** Frames that go in one write. */
export interface Batch {
  frames: readonly OutgoingFrame[];
  bytes: Uint8Array;
  /** On the line. */
  durationMs: number;
}

export class FrameWriter {
  private commands?: Promise<void>;

  constructor(
    private readonly connection: Connection,
    private readonly setup: FramingSetup,
    private readonly over: AbortSignal,
  ) {}

  /** On a paced line each frame is timed by itself. Elsewhere one write keeps a poll sequence in one segment. */
  batchesOf(frames: readonly OutgoingFrame[]): Batch[] {
    const isPaced = this.connection.byteMs > 0 || this.setup.farRateBps !== undefined;
    return (isPaced && frames.length > 0 ? frames.map((frame) => [frame]) : [frames]).map((list) => this.batch(list));
  }

  /** Resolves when the frames have left the line's near end, as far as can be known. */
  async write({ bytes, durationMs }: Batch, last: boolean): Promise<void> {
    const { clock, farRateBps } = this.setup;
    if (this.commands) await this.commands;
    const endMs = clock.nowMs() + durationMs;
    await this.connection.write(bytes, last);
    const leftMs = farRateBps === undefined ? 0 : endMs - clock.nowMs();
    if (leftMs > 0) await sleep(clock, leftMs, this.over);
  }

  /** For a dongle, between transmissions. */
  command(bytes: Uint8Array): Promise<void> {
    const before = this.commands ?? Promise.resolve();
    return (this.commands = before.then(() => this.connection.write(bytes, true)));
  }

  private batch(frames: readonly OutgoingFrame[]): Batch {
    const { framing, farRateBps } = this.setup;
    const encoded = frames.map((frame) => framing.encode(frame));
    const bytes = encoded.length === 1 ? encoded[0]! : concatBytes(encoded);
    if (farRateBps === undefined) return { frames, bytes, durationMs: bytes.length * this.connection.byteMs };
    const bits = framing.startStop ? bytes.length * START_STOP_BITS_PER_BYTE : encodeBits(frames, 'nrz').bitCount;
    return { frames, bytes, durationMs: (bits * 1000) / farRateBps };
  }
}
