import type { CancelTimer, Clock } from '../../src-shared/base/clock.ts';
import type { CaptureRecord, RecordSink } from '../../src-shared/frame/record.ts';

/** Long enough for one adapter's report to catch up with another's, and too short for a person to notice. */
const HOLD_MS = 25;

/** Merges the records of several lines by time. An adapter reports a frame a little after it ended, so each waits. */
export class TimeOrder implements RecordSink {
  private readonly held: CaptureRecord[] = [];
  private releasedUs = 0;
  private cancelTimer: CancelTimer | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly sink: RecordSink,
  ) {}

  write(record: CaptureRecord): void {
    const { held } = this;
    let place = held.length;
    for (; place > 0 && held[place - 1]!.timeUs > record.timeUs; place--) held[place] = held[place - 1]!;
    held[place] = record;
    this.cancelTimer ??= this.clock.after(HOLD_MS, this.releaseDue);
  }

  flush(): void {
    this.cancelTimer?.();
    this.cancelTimer = undefined;
    this.release(this.held.length);
  }

  private readonly releaseDue = (): void => {
    const dueUs = Math.round((this.clock.nowMs() - HOLD_MS) * 1000);
    const count = this.held.findLastIndex((record) => record.timeUs <= dueUs) + 1;
    this.cancelTimer = count < this.held.length ? this.clock.after(HOLD_MS, this.releaseDue) : undefined;
    this.release(count);
  };

  private release(count: number): void {
    for (const record of this.held.splice(0, count)) {
      this.releasedUs = record.timeUs = Math.max(record.timeUs, this.releasedUs);
      this.sink.write(record);
    }
  }
}
