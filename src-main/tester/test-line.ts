// A line for code that holds a dialogue with `await`: conformance tests, scan, BERT and replay.
import type { Clock } from '../../src-shared/base/clock.ts';
import { formatDuration } from '../../src-shared/base/text.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import { Waiters } from '../../src-shared/base/waiters.ts';
import { FCS_SIZE } from '../../src-shared/frame/fcs.ts';
import {
  type CaptureRecord,
  type Direction,
  type LineEvent,
  type RecordSink,
  opposite,
} from '../../src-shared/frame/record.ts';
import type { Adapter, AdapterInfo, OutgoingFrame, SeenFrame } from '../adapters/adapter.ts';

export interface TestLineOptions {
  clock: Clock;
  /** The way our own frames go: `command` when we play the primary. */
  sends: Direction;
  /** Takes the port's record, its events and every frame both ways. */
  sink?: RecordSink;
  /** The port's name in those records. */
  port?: string;
  /** Once it aborts, every wait rejects with its reason. */
  signal?: AbortSignal;
  /** How long `open` waits for the line to come up. Infinity waits until the signal aborts. */
  upWithinMs?: number;
}

export interface TestFrame extends SeenFrame {
  /** From 1, counting both ways: its number in the sink's capture. */
  n: number;
  direction: Direction;
}

/** The line did not come up, went down or would not take a frame. */
export class LineLostError extends UserError {}

export const UP_WITHIN_MS = 10_000;
/** How long past its own time a transmission may take before it counts as blocked. */
const BLOCKAGE_MS = 5000;
/** How long a frame that keeps arriving may stretch a wait: 8 KB at 2400 bit/s. */
const LONGEST_FRAME_MS = 35_000;
const MOST_UNREAD_FRAMES = 4096;

export class TestLine {
  /** Frames that were recorded but never given to `next`, because too many were waiting. */
  overrunCount = 0;
  /** Starts as the option. A tool that was stopped replaces it to take its leave of the device. */
  signal: AbortSignal | undefined;
  private frameCount = 0;
  private unread: TestFrame[] = [];
  private leaving?: { sent: TestFrame[]; limitMs: number };
  private isUp = false;
  private downCause?: string;
  private loss?: LineLostError;
  private partHeardMs = -Infinity;
  private latestUs = 0;
  private readonly waiters = new Waiters();

  private constructor(
    private readonly adapter: Adapter,
    private readonly options: TestLineOptions,
  ) {
    this.signal = options.signal;
  }

  /** Opens the adapter and waits for the line to come up. If that fails, the adapter is closed again. */
  static async open(adapter: Adapter, options: TestLineOptions): Promise<TestLine> {
    const line = new TestLine(adapter, options);
    await line.start().catch(async (error: unknown) => {
      await adapter.close();
      throw error;
    });
    return line;
  }

  get info(): AdapterInfo {
    return this.adapter.info;
  }

  get clock(): Clock {
    return this.options.clock;
  }

  /** How long a frame of this many bytes takes with its FCS and a flag; 0 on a line without a rate. */
  frameMs(byteCount: number): number {
    const { rateBps, startStop } = this.info;
    return rateBps ? ((byteCount + FCS_SIZE + 1) * (startStop ? 10 : 8) * 1000) / rateBps : 0;
  }

  /**
   * Resolves once the frames have left. One call at a time; `next` may wait meanwhile. Damage that `info.canSend` does
   * not allow is refused with a UserError.
   */
  async send(frames: readonly OutgoingFrame[]): Promise<TestFrame[]> {
    // A send that was aborted may still be leaving.
    if (this.leaving) await this.drain();
    this.throwIfOver();
    this.adapter.send({ frames });
    // Escapes or inserted zeros can double a frame.
    const limitMs = frames.reduce((total, { bytes }) => total + 2 * this.frameMs(bytes.length), BLOCKAGE_MS);
    const sent: TestFrame[] = [];
    this.leaving = { sent, limitMs };
    await this.drain();
    return sent;
  }

  /** The next frame received, damaged or not, or undefined if none starts in time. One that has begun is waited for. */
  async next(timeoutMs: number): Promise<TestFrame | undefined> {
    const dueMs = this.clock.nowMs() + timeoutMs;
    await this.until(
      () => this.unread.length > 0,
      () => Math.min(Math.max(dueMs, this.partHeardMs + timeoutMs), dueMs + LONGEST_FRAME_MS),
    );
    return this.unread.shift();
  }

  /** Everything received that `next` has not given yet. */
  takeUnread(): TestFrame[] {
    return this.unread.splice(0);
  }

  /** Lets time pass. Frames that arrive meanwhile stay unread. */
  async pause(durationMs: number): Promise<void> {
    const dueMs = this.clock.nowMs() + durationMs;
    await this.until(
      () => false,
      () => dueMs,
    );
  }

  close(): Promise<void> {
    this.loss ??= new LineLostError(`${this.info.description} is closed`);
    this.waiters.wake();
    return this.adapter.close();
  }

  private async start(): Promise<void> {
    const { sends, upWithinMs = UP_WITHIN_MS } = this.options;
    await this.adapter.open({
      receiving: () => (this.partHeardMs = this.clock.nowMs()),
      received: (frame) => {
        this.partHeardMs = -Infinity;
        if (this.unread.push(this.number(frame, opposite(sends))) > MOST_UNREAD_FRAMES) {
          this.unread.shift();
          this.overrunCount++;
        }
        this.waiters.wake();
      },
      sent: (frame) => {
        const numbered = this.number(frame, sends);
        this.leaving?.sent.push(numbered);
      },
      drained: () => {
        this.leaving = undefined;
        this.waiters.wake();
      },
      event: (event) => this.handleEvent(event),
    });
    const { description, rateBps, startStop } = this.info;
    const startMs = this.clock.nowMs();
    this.write({ kind: 'port', ...this.stamp(startMs), description, rateBps, startStop });
    const isUp = (): boolean => this.isUp;
    if (await this.until(isUp, () => startMs + upWithinMs)) return;
    const cause = this.downCause ?? 'nothing connected';
    throw new LineLostError(`${description} did not come up in ${formatDuration(upWithinMs)}: ${cause}`);
  }

  private async drain(): Promise<void> {
    const limitMs = this.leaving?.limitMs ?? 0;
    const dueMs = this.clock.nowMs() + limitMs;
    const hasLeft = (): boolean => !this.leaving;
    if (await this.until(hasLeft, () => dueMs)) return;
    this.adapter.cancelSend();
    this.loss = new LineLostError(
      `${this.info.description} could not send for ${formatDuration(limitMs)}: check the cable, the clock and CTS`,
    );
    throw this.loss;
  }

  private handleEvent(event: LineEvent): void {
    this.write({ kind: 'event', ...this.stamp(this.clock.nowMs()), ...event });
    if (event.event === 'line-up') this.isUp = true;
    if (event.event === 'line-down') {
      this.downCause = event.cause;
      if (this.isUp) this.loss ??= new LineLostError(`${this.info.description} went down: ${event.cause}`);
    }
    this.waiters.wake();
  }

  private number(frame: SeenFrame, direction: Direction): TestFrame {
    const { timeMs, ...rest } = frame;
    this.write({ ...rest, kind: 'frame', ...this.stamp(timeMs), direction });
    return { ...frame, n: ++this.frameCount, direction };
  }

  /** An answer is never dated before its poll. */
  private stamp(timeMs: number): { timeUs: number; port: string } {
    this.latestUs = Math.max(this.latestUs, Math.round(timeMs * 1000));
    return { timeUs: this.latestUs, port: this.options.port ?? 'test' };
  }

  private write(record: CaptureRecord): void {
    this.options.sink?.write(record);
  }

  /** Says whether the condition came true in time. The deadline may move later during the wait. */
  private async until(condition: () => boolean, dueMs: () => number): Promise<boolean> {
    const { signal } = this;
    for (;;) {
      signal?.throwIfAborted();
      if (condition()) return true;
      this.throwIfOver();
      const leftMs = dueMs() - this.clock.nowMs();
      // Less than this is rounding, and too little to move a clock that counts from 1970.
      if (leftMs < 0.001) return false;
      await this.waiters.waitAtMost(this.clock, leftMs, signal);
    }
  }

  private throwIfOver(): void {
    this.signal?.throwIfAborted();
    if (this.loss) throw this.loss;
  }
}
