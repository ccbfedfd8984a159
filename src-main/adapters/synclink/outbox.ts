// Reports on their way to the main thread. If that stalls, what the line brings is counted instead of queued.
import type { LineEvent } from '../../../src-shared/frame/record.ts';
import type { Loss } from './device.ts';
import { type Report, weightOf } from './messages.ts';

/** Some 130,000 polls, or two minutes of long frames at 2 Mbit/s. */
const BACKLOG_LIMIT_BYTES = 32 * 1024 * 1024;

const TOO_BUSY = 'zscope was too busy to take them from the adapter';

export class Outbox {
  private batch: Report[] = [];
  /** By cause, so that there are only ever a few. */
  private readonly heldLosses = new Map<string, { event: Loss; timeMs: number }>();

  constructor(
    private readonly post: (batch: Report[]) => void,
    private readonly backlog: Int32Array,
    private readonly limitBytes = BACKLOG_LIMIT_BYTES,
  ) {}

  get isFull(): boolean {
    return Atomics.load(this.backlog, 0) >= this.limitBytes;
  }

  add(report: Report): void {
    if (report.report === 'received' && this.isFull) {
      return this.loss({ event: 'frames-lost', count: 1, cause: TOO_BUSY }, report.timeMs);
    }
    this.releaseLosses();
    this.queue(report);
  }

  event(event: LineEvent, timeMs: number): void {
    this.add({ report: 'event', event, timeMs });
  }

  loss(event: Loss, timeMs: number): void {
    const held = this.heldLosses.get(event.cause);
    if (held) held.event.count += event.count;
    else this.heldLosses.set(event.cause, { event: { ...event }, timeMs });
  }

  flush(): void {
    if (!this.isFull) this.releaseLosses();
    if (this.batch.length > 0) this.post(this.batch);
    this.batch = [];
  }

  private releaseLosses(): void {
    for (const held of this.heldLosses.values()) this.queue({ report: 'event', ...held });
    this.heldLosses.clear();
  }

  private queue(report: Report): void {
    Atomics.add(this.backlog, 0, weightOf(report));
    this.batch.push(report);
  }
}
