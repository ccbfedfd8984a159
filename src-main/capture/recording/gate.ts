import type { CancelTimer, Clock } from '../../../src-shared/base/clock.ts';
import type { CaptureRecord, RecordSink } from '../../../src-shared/frame/record.ts';

/** A recorder that is killed loses no more than this. */
const FLUSH_MS = 250;
/** Seconds of the busiest mux. Past it, frames are dropped, since the stations must not wait for a disk. */
const MOST_BACKLOG_BYTES = 32 * 1024 * 1024;

export interface Recording extends RecordSink {
  /** What the disk has yet to take. */
  backlogBytes(): number;
  /** Returns true to be called again even if nothing more is written. */
  flush(): boolean | void;
}

/** Stands between a live line and its recording: flushes it on time, and counts what a slow disk cannot take. */
export class RecordingGate implements RecordSink {
  private cancelFlush: CancelTimer | undefined;
  private readonly dropped = new Map<string, { timeUs: number; count: number }>();

  constructor(
    private readonly recording: Recording,
    private readonly clock: Clock,
  ) {}

  write(record: CaptureRecord): void {
    this.flushSoon();
    if (record.kind === 'frame' && this.recording.backlogBytes() > MOST_BACKLOG_BYTES) {
      this.dropped.set(record.port, { timeUs: record.timeUs, count: (this.dropped.get(record.port)?.count ?? 0) + 1 });
      return;
    }
    if (this.dropped.size > 0) this.reportDropped();
    this.recording.write(record);
  }

  /** The last flush is the caller's. */
  close(): void {
    this.cancelFlush?.();
    this.reportDropped();
  }

  private flushSoon(): void {
    this.cancelFlush ??= this.clock.after(FLUSH_MS, () => {
      this.cancelFlush = undefined;
      this.reportDropped();
      if (this.recording.flush()) this.flushSoon();
    });
  }

  private reportDropped(): void {
    for (const [port, { timeUs, count }] of this.dropped) {
      this.recording.write({
        kind: 'event',
        timeUs,
        port,
        event: 'frames-lost',
        count,
        cause: 'the disk was too slow',
      });
    }
    this.dropped.clear();
  }
}
