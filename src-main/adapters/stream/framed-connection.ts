// Frames over one connection, from when it is made until it is lost.
import { sleep } from '../../../src-shared/base/clock.ts';
import { counted } from '../../../src-shared/base/text.ts';
import { type LineEvent, type LineFrame, frameWithoutFcs } from '../../../src-shared/frame/record.ts';
import type { ByteDeframer } from '../../line/framings/framing.ts';
import { type OutgoingFrame, asReceived } from '../../line/outgoing-frame.ts';
import { causeOf } from '../../system/system-error.ts';
import { type AdapterListener, type SeenFrame, seenAt } from '../adapter.ts';
import { SignalReporter } from '../signal-reporter.ts';
import { DongleWatch } from './dongle-watch.ts';
import { EchoFilter } from './echo-filter.ts';
import { type Batch, FrameWriter } from './frame-writer.ts';
import type { FramingSetup } from './framing-setup.ts';
import type { Connection } from './transport.ts';

/** More frames than one answer can hold. Beyond it, the write is stuck and they are no answer to it. */
const MOST_HELD_FRAMES = 128;

export class FramedConnection {
  /** Resolves with the cause. */
  readonly ended: Promise<string>;
  isSending = false;
  private resolveEnded!: (cause: string) => void;
  private readonly over = new AbortController();
  private readonly writer: FrameWriter;
  private readonly deframer: ByteDeframer;
  private readonly echoes = new EchoFilter();
  private readonly signals = new SignalReporter((event) => this.listener.event(event));
  private dongle?: DongleWatch;
  private arrivalMs = -Infinity;
  /** An answer can be read before the system says that its poll has left. Frames wait here during a write. */
  private held?: SeenFrame[];

  constructor(
    private readonly connection: Connection,
    private readonly setup: FramingSetup,
    private readonly listener: AdapterListener,
  ) {
    this.ended = new Promise((resolve) => (this.resolveEnded = resolve));
    this.writer = new FrameWriter(connection, setup, this.over.signal);
    this.deframer = setup.framing.createDeframer(
      (frame) => this.receive(frame),
      (message) => this.dongle?.handle(message),
    );
  }

  /** Calls `ready` once frames can be sent. */
  start(ready: () => void): void {
    const { framing, dongleSettings, clock } = this.setup;
    this.connection.start({
      data: (bytes) => this.take(bytes),
      signals: (signals) => this.report({ event: 'signals', signals }),
      lost: (cause) => this.end(cause),
    });
    if (this.isOver) return;
    const control = dongleSettings && framing.dongle?.createControl(dongleSettings, (event) => this.report(event));
    if (!control) return ready();
    this.dongle = new DongleWatch(control, clock, {
      isSending: () => this.isSending,
      command: (bytes) => void this.writer.command(bytes).catch((error) => this.end(causeOf(error))),
      ready,
      silent: () =>
        this.end(`no ${framing.label} answers. Check the device and framing=, or unplug it and plug it in again`),
    });
  }

  send(frames: readonly OutgoingFrame[]): void {
    this.isSending = true;
    void this.transmit(frames);
  }

  end(cause: string): void {
    this.over.abort();
    this.dongle?.stop();
    this.resolveEnded(cause);
  }

  /** Reports whatever had arrived when the connection ended. */
  flush(): void {
    this.release();
    this.deframer.interrupt();
  }

  private get isOver(): boolean {
    return this.over.signal.aborted;
  }

  private async transmit(frames: readonly OutgoingFrame[]): Promise<void> {
    const { clock, turnaroundMs } = this.setup;
    const refusals = frames.map((frame) => this.refusalOf(frame));
    const batches = this.writer.batchesOf(frames.filter((_, index) => refusals[index] === undefined));
    const pauseMs = turnaroundMs > 0 ? this.arrivalMs + turnaroundMs - clock.nowMs() : 0;
    if (pauseMs > 0) await sleep(clock, pauseMs, this.over.signal);
    for (const batch of batches) {
      if (this.isOver) return;
      const last = batch === batches.at(-1);
      const sent = this.asSent(batch);
      const earliestEndMs = clock.nowMs() + batch.durationMs;
      if (this.setup.echo) this.echoes.expect(sent, clock.nowMs(), batch.durationMs);
      this.held = [];
      await this.writer.write(batch, last).catch((error) => this.end(causeOf(error)));
      if (this.isOver) return;
      const timeMs = Math.min(clock.nowMs(), Math.max(this.held[0]?.timeMs ?? Infinity, earliestEndMs));
      for (const frame of sent) this.listener.sent(seenAt(frame, timeMs));
      // A far line that is faster than it was said to be can answer before that.
      for (const frame of this.held) frame.timeMs = Math.max(frame.timeMs, timeMs);
      this.release(last ? () => this.finishSending(refusals) : undefined);
      this.reportPart();
    }
  }

  private finishSending(refusals: (string | undefined)[]): void {
    for (const cause of refusals)
      if (cause) this.report({ event: 'frames-lost', count: 1, cause: `not sent: ${cause}` });
    this.isSending = false;
    this.dongle?.ask();
    this.listener.drained();
  }

  private refusalOf(frame: OutgoingFrame): string | undefined {
    const { framing } = this.setup;
    const limit = this.dongle?.control.maxSendBytes ?? framing.maxSendBytes ?? Infinity;
    if (frame.bytes.length <= limit) return framing.refusal?.(frame);
    return `it has ${counted(frame.bytes.length, 'byte')}, and ${framing.label} takes ${counted(limit, 'byte')}. Lower the frame size`;
  }

  private asSent({ frames }: Batch): LineFrame[] {
    return frames.map(this.setup.framing.carriesFcs ? asReceived : ({ bytes }) => frameWithoutFcs(bytes));
  }

  /** `first` may start the next write, which must not hold these frames again. */
  private release(first?: () => void): void {
    const frames = this.held ?? [];
    this.held = undefined;
    first?.();
    for (const frame of frames) this.listener.received(frame);
  }

  /** One read from a UART can hold several frames. Each ended earlier by the time of the bytes that follow it. */
  private take(bytes: Uint8Array): void {
    const { byteMs } = this.connection;
    const nowMs = this.setup.clock.nowMs();
    const step = byteMs > 0 ? 1 : bytes.length;
    for (let start = 0; start < bytes.length && !this.isOver; start += step) {
      this.arrivalMs = Math.max(this.arrivalMs, nowMs - (bytes.length - start - step) * byteMs);
      this.deframer.push(step === bytes.length ? bytes : bytes.subarray(start, start + step));
    }
    this.reportPart();
  }

  private reportPart(): void {
    if (this.deframer.midFrame && !this.held && !this.echoes.isExpecting && !this.isOver) this.listener.receiving();
  }

  private report(event: LineEvent): void {
    if (this.isOver) return;
    if (event.event === 'signals') this.signals.report(event.signals);
    else this.listener.event(event);
  }

  private receive(frame: LineFrame): void {
    if (this.echoes.isEcho(frame)) return;
    const seen = seenAt(frame, this.arrivalMs, this.setup.direction);
    if (!this.held) return this.listener.received(seen);
    if (this.held.push(seen) > MOST_HELD_FRAMES) this.listener.received(this.held.shift()!);
  }
}
