import { openSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import type { Clock } from '../../src-shared/base/clock.ts';
import type { CaptureRecord } from '../../src-shared/frame/record.ts';
import { homeFolder } from '../system/paths.ts';
import { realClock } from '../system/real-clock.ts';
import { causeOf, fileError } from '../system/system-error.ts';
import type { Capture } from './contract.ts';
import { nextLivePath, pruneLiveFiles } from './live-files.ts';
import { RecordingGate } from './recording-gate.ts';
import { AppendFile } from './store/append-file.ts';
import { Part } from './store/part.ts';
import { StoredCapture } from './store/stored-capture.ts';

/** About nine million polls and finals. */
export const LIVE_LIMIT_BYTES = 512 * 1024 * 1024;
/** The limit is shared among this many files, and the oldest goes whole. */
const PARTS = 8;

export interface LiveCaptureOptions {
  /** Called once if the recording stops, as on a full disk. The frames so far stay; later ones count as lost. */
  onProblem?: (message: string) => void;
  clock?: Clock;
  limitBytes?: number;
  folder?: string;
}

interface LivePart {
  path: string;
  part: Part;
}

/** The files that this process is recording to. */
const pathsInUse = new Set<string>();

/** The capture of a running line. It is recorded as pcapng, and drops its oldest part to stay within its limit. */
export function startLiveCapture(options: LiveCaptureOptions = {}): Capture {
  const { onProblem, clock = realClock, limitBytes = LIVE_LIMIT_BYTES, folder = homeFolder('recordings') } = options;
  const files = new LiveFiles(folder, clock, onProblem);
  try {
    files.add();
  } catch (error) {
    throw fileError('record in', folder, error);
  }
  files.inBackground(pruneLiveFiles(folder, limitBytes, pathsInUse));
  return new LiveCapture(files, clock, limitBytes / PARTS);
}

/** The files of one recording, oldest first. */
class LiveFiles {
  readonly parts: LivePart[] = [];
  hasFailed = false;
  private chores: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly folder: string,
    private readonly clock: Clock,
    private readonly onProblem: LiveCaptureOptions['onProblem'],
  ) {}

  get newest(): AppendFile {
    return this.parts.at(-1)!.part.file;
  }

  get backlogBytes(): number {
    return this.parts.reduce((total, { part }) => total + part.file.backlogBytes, 0);
  }

  add(): Part {
    const path = nextLivePath(this.folder, this.clock.nowMs());
    const part = new Part(new AppendFile(openSync(path, 'wx+', 0o600), (error) => this.fail(error)));
    this.parts.push({ path, part });
    pathsInUse.add(path);
    return part;
  }

  removeOldest(): Part {
    const { path, part } = this.parts.shift()!;
    pathsInUse.delete(path);
    this.inBackground(part.file.close().then(() => rm(path, { force: true })));
    return part;
  }

  fail(error: unknown): void {
    if (this.hasFailed) return;
    this.hasFailed = true;
    this.onProblem?.(`the recording in ${this.folder} has stopped: ${causeOf(error)}`);
  }

  /** For clearing away files. One that cannot be removed does the recording no harm. */
  inBackground(chore: Promise<void>): void {
    this.chores = Promise.allSettled([this.chores, chore]).then(() => undefined);
  }

  async close(): Promise<void> {
    await Promise.all([this.chores, ...this.parts.map(({ part }) => part.file.close())]);
    for (const { path } of this.parts) pathsInUse.delete(path);
  }
}

class LiveCapture extends StoredCapture {
  private readonly gate: RecordingGate;
  private closed: Promise<void> | undefined;

  constructor(
    private readonly files: LiveFiles,
    clock: Clock,
    private readonly partBytes: number,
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
    if (this.closed) return;
    if (!this.files.hasFailed) this.gate.write(record);
    else if (record.kind === 'frame') this.lostCount++;
  }

  close(): Promise<void> {
    if (!this.closed) {
      this.gate.flush();
      this.queue.finish();
      if (this.lastFrame === 0) this.files.removeOldest();
      this.closed = this.files.close();
    }
    return this.closed;
  }

  private record(record: CaptureRecord): void {
    super.write(record);
    if (this.files.newest.size >= this.partBytes) this.startNextPart();
  }

  private flush(): void {
    this.queue.hurry();
    this.files.newest.flush();
  }

  private startNextPart(): void {
    this.files.newest.flush();
    try {
      this.store.continueIn(this.files.add());
    } catch (error) {
      this.files.fail(error);
    }
    if (this.files.parts.length > PARTS) this.dropOldest(this.files.removeOldest());
  }
}
