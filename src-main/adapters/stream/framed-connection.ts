// Frames over one connection, from when it is made until it is lost.
import { concatBytes } from '../../../src-shared/base/bytes.ts';
import type { Clock } from '../../../src-shared/base/clock.ts';
import type { Direction, LineFrame } from '../../../src-shared/frame/record.ts';
import type { ByteDeframer, Framing } from '../../line/framings/framing.ts';
import { type OutgoingFrame, asReceived } from '../../line/outgoing-frame.ts';
import { causeOf } from '../../system/system-error.ts';
import type { AdapterListener, SeenFrame } from '../adapter.ts';
import { SignalReporter } from '../signal-reporter.ts';
import { EchoFilter } from './echo-filter.ts';
import type { Connection } from './transport.ts';

/** More frames than one answer can hold. Beyond it, the write is stuck and they are no answer to it. */
const MOST_HELD_FRAMES = 128;

export interface FramingSetup {
  framing: Framing;
  clock: Clock;
  echo: boolean;
  direction: Direction | undefined;
}

export class FramedConnection {
  /** Resolves with the cause. */
  readonly ended: Promise<string>;
  private resolveEnded!: (cause: string) => void;
  private isOver = false;
  private readonly deframer: ByteDeframer;
  private readonly echoes = new EchoFilter();
  private arrivalMs = 0;
  /** An answer can be read before the system says that its poll has left. Frames wait here during a write. */
  private held?: SeenFrame[];

  constructor(
    private readonly connection: Connection,
    private readonly setup: FramingSetup,
    private readonly listener: AdapterListener,
  ) {
    this.ended = new Promise((resolve) => (this.resolveEnded = resolve));
    this.deframer = setup.framing.createDeframer((frame) => this.receive(frame));
    const signals = new SignalReporter((event) => this.isOver || listener.event(event));
    connection.start({
      data: (bytes) => this.take(bytes),
      signals: (levels) => signals.report(levels),
      lost: (cause) => this.end(cause),
    });
  }

  get isWriting(): boolean {
    return this.held !== undefined;
  }

  send(frames: readonly OutgoingFrame[]): void {
    // On a paced line each frame is timed by itself. Elsewhere one write keeps a poll sequence in one segment.
    const paced = this.connection.byteMs > 0 && frames.length > 0;
    void this.write(paced ? frames.map((frame) => [frame]) : [frames]);
  }

  end(cause: string): void {
    this.isOver = true;
    this.resolveEnded(cause);
  }

  /** Reports whatever had arrived when the connection ended. */
  flush(): void {
    this.release();
    this.deframer.interrupt();
  }

  private async write(groups: (readonly OutgoingFrame[])[]): Promise<void> {
    const { connection, listener } = this;
    const { clock, framing, echo } = this.setup;
    for (const group of groups) {
      const bytes = concatBytes(group.map((frame) => framing.encode(frame)));
      const frames = group.map(asReceived);
      const startMs = clock.nowMs();
      const durationMs = bytes.length * connection.byteMs;
      if (echo) this.echoes.expect(frames, startMs, durationMs);
      this.held = [];
      await connection.write(bytes, group === groups.at(-1)).catch((error) => this.end(causeOf(error)));
      if (this.isOver) return;
      const answerMs = this.held[0]?.timeMs ?? Infinity;
      const timeMs = Math.min(clock.nowMs(), Math.max(answerMs, startMs + durationMs));
      for (const frame of frames) listener.sent(Object.assign(frame, { timeMs }));
      if (group === groups.at(-1)) this.release(() => listener.drained());
      else this.release();
      this.reportPart();
    }
  }

  /** `first` may start the next write, which must not hold these frames again. */
  private release(first?: () => void): void {
    const frames = this.held ?? [];
    this.held = undefined;
    first?.();
    for (const frame of frames) this.listener.received(frame);
  }

  private take(bytes: Uint8Array): void {
    if (this.isOver) return;
    this.arrivalMs = this.setup.clock.nowMs();
    this.deframer.push(bytes);
    this.reportPart();
  }

  private reportPart(): void {
    if (this.deframer.midFrame && !this.held && !this.echoes.isExpecting) this.listener.receiving();
  }

  private receive(frame: LineFrame): void {
    if (this.echoes.isEcho(frame)) return;
    const seen: SeenFrame = Object.assign(frame, { timeMs: this.arrivalMs });
    if (this.setup.direction) seen.direction = this.setup.direction;
    if (!this.held) return this.listener.received(seen);
    if (this.held.push(seen) > MOST_HELD_FRAMES) this.listener.received(this.held.shift()!);
  }
}
