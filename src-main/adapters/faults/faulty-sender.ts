// Carries out one transmission whose frames the faults have hit, and reports each frame in its place with its marks.
import type { CancelTimer, Clock } from '../../../src-shared/base/clock.ts';
import { asReceived } from '../../line/outgoing-frame.ts';
import type { Adapter, AdapterListener, SeenFrame } from '../adapter.ts';
import type { FaultRule, PlannedFrame } from './fault-rule.ts';

/** Frames that never leave still take a moment, so that a station which loses them all cannot spin. */
const DROPPED_MS = 1;

export interface SenderOutputs extends Pick<AdapterListener, 'sent' | 'drained'> {
  pull(rule: FaultRule): void;
}

export function marked(frame: SeenFrame, marks: readonly string[]): SeenFrame {
  if (marks.length === 0) return frame;
  return { ...frame, injected: [...marks, ...(frame.injected ? [frame.injected] : [])].join(', ') };
}

export class FaultySender {
  /** Handed to the adapter together, and not yet reported. */
  private run: PlannedFrame[] = [];
  private cancelTimer?: CancelTimer;
  private readonly startMs: number;

  constructor(
    private readonly waiting: PlannedFrame[],
    private readonly goAhead: boolean | undefined,
    private readonly adapter: Adapter,
    private readonly clock: Clock,
    private readonly outputs: SenderOutputs,
  ) {
    this.startMs = clock.nowMs();
  }

  /** Sends the frames up to the next one that has to wait, back to back. */
  sendNext(): void {
    const { waiting, clock } = this;
    const first = waiting[0]!;
    const elapsedMs = clock.nowMs() - this.startMs;
    const leftMs = (first.delayMs ?? 0) - elapsedMs;
    first.delayMs = undefined;
    if (leftMs > 0) return this.after(leftMs, () => this.sendNext());
    if (first.pulledBy) return this.after(0, () => this.pullAt(first, first.pulledBy!));

    const end = waiting.findIndex(({ delayMs = 0, pulledBy }) => pulledBy !== undefined || delayMs > elapsedMs);
    this.run = waiting.splice(0, end < 0 ? waiting.length : end);
    const frames = this.run.flatMap(({ frame, dropped }) => (dropped ? [] : [frame]));
    if (frames.length > 0) this.adapter.send({ frames, goAhead: this.goAhead && waiting.length === 0 });
    else this.after(DROPPED_MS, () => this.drained());
  }

  sent(frame: SeenFrame): void {
    this.reportDropped(frame.timeMs);
    this.outputs.sent(marked(frame, this.run.shift()?.marks ?? []));
    this.reportDropped(frame.timeMs);
  }

  drained(): void {
    this.reportDropped(this.clock.nowMs());
    if (this.waiting.length > 0) this.sendNext();
    else this.outputs.drained();
  }

  cancel(): void {
    this.cancelTimer?.();
  }

  private after(delayMs: number, action: () => void): void {
    this.cancelTimer = this.clock.after(delayMs, action);
  }

  private pullAt(planned: PlannedFrame, rule: FaultRule): void {
    this.run = [planned];
    this.reportDropped(this.clock.nowMs());
    this.outputs.pull(rule);
  }

  private reportDropped(timeMs: number): void {
    while (this.run[0]?.dropped) {
      const { frame, marks } = this.run.shift()!;
      this.outputs.sent(marked({ ...asReceived(frame), timeMs }, marks));
    }
  }
}
