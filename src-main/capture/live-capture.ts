import type { Clock } from '../../src-shared/base/clock.ts';
import type { CaptureRecord } from '../../src-shared/frame/record.ts';
import { homeFolder } from '../system/paths.ts';
import { realClock } from '../system/real-clock.ts';
import { fileError } from '../system/system-error.ts';
import type { Capture } from './contract.ts';
import { RecordingGate } from './recording/gate.ts';
import { LiveFiles } from './recording/live-files.ts';
import { LiveFolder } from './recording/live-folder.ts';
import { StoredCapture } from './store/stored-capture.ts';

/** About nine million polls and finals. */
const LIVE_LIMIT_BYTES = 512 * 1024 * 1024;
/** The limit is shared among this many files, and the oldest goes whole. */
const PARTS = 8;

export interface LiveCaptureOptions {
  /** Called once if the recording stops, as on a full disk. The frames so far stay; later ones count as lost. */
  onProblem?: (message: string) => void;
  clock?: Clock;
  limitBytes?: number;
  folder?: string;
  /** It is not worth offering back after a crash. */
  disposable?: boolean;
}

export interface LiveCapture extends Capture {
  readonly limitBytes: number;
  /** Takes no more records, and resolves once the files are whole. The capture stays open. */
  finish(): Promise<void>;
}

/** The capture of a running line. It is recorded as pcapng, and drops its oldest part to stay within its limit. */
export function startLiveCapture(options: LiveCaptureOptions = {}): LiveCapture {
  const { onProblem, clock = realClock, limitBytes = LIVE_LIMIT_BYTES } = options;
  const folder = new LiveFolder(options.folder ?? homeFolder('recordings'));
  const name = folder.reserve(clock.nowMs());
  const files = new LiveFiles(folder, name, onProblem);
  try {
    if (!options.disposable) folder.markUnfinished(name);
    files.add();
  } catch (error) {
    folder.release(name);
    throw fileError('record in', folder.path, error);
  }
  files.inBackground(folder.prune(limitBytes));
  return new RecordedCapture(files, clock, limitBytes);
}

class RecordedCapture extends StoredCapture implements LiveCapture {
  private readonly gate: RecordingGate;
  private finished: Promise<void> | undefined;
  private closed: Promise<void> | undefined;

  constructor(
    private readonly files: LiveFiles,
    clock: Clock,
    readonly limitBytes: number,
  ) {
    super(files.parts[0]!.part);
    this.gate = new RecordingGate(
      { write: (record) => this.record(record), backlogBytes: () => files.backlogBytes, flush: () => this.flush() },
      clock,
    );
  }

  get paths(): string[] {
    return this.files.parts.map(({ path }) => path);
  }

  override write(record: CaptureRecord): void {
    if (this.finished) return;
    if (!this.files.hasFailed) this.gate.write(record);
    else if (record.kind === 'frame') this.lostCount++;
  }

  finish(): Promise<void> {
    if (!this.finished) {
      this.gate.close();
      this.queue.finish();
      this.finished = this.files.finish();
    }
    return this.finished;
  }

  close(): Promise<void> {
    return (this.closed ??= this.finish().then(() => {
      if (this.lastFrame === 0) while (this.files.parts.length > 0) this.files.removeOldest();
      return this.files.close();
    }));
  }

  private record(record: CaptureRecord): void {
    if (this.files.newest.size >= this.limitBytes / PARTS) this.startNextPart();
    super.write(record);
  }

  private flush(): void {
    this.queue.hurry();
    this.files.newest.flush();
  }

  private startNextPart(): void {
    this.files.newest.flush();
    this.store.continueIn(this.files.add());
    if (this.files.parts.length > PARTS) this.dropOldest(this.files.removeOldest());
  }
}
