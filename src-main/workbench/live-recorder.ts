// Records one mux. Each start makes a new capture, so no recording has a silent gap in it.
import { mkdirSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Recording } from '../../src-shared/api/live.ts';
import type { Clock } from '../../src-shared/base/clock.ts';
import { clockTime } from '../../src-shared/base/text.ts';
import type { CaptureRecord, RecordSink } from '../../src-shared/frame/record.ts';
import type { Capture } from '../capture/contract.ts';
import { LineState } from '../capture/line-state.ts';
import { type LiveCapture, type LiveCaptureOptions, startLiveCapture } from '../capture/live-capture.ts';
import type { Log } from '../mux/log.ts';
import { homeFolder } from '../system/paths.ts';
import type { OpenCaptures } from './open-captures.ts';
import type { ShownCapture } from './shown-capture.ts';

/** Hours of the demo. */
const DEMO_LIMIT_BYTES = 64 * 1024 * 1024;

interface RecorderOptions {
  title: string;
  /** Its files are kept apart from real recordings, and deleted when it is closed. */
  demo: boolean;
  clock: Clock;
  log: Log;
}

interface Take {
  capture: LiveCapture;
  startMs: number;
  stopMs?: number;
  problem?: string;
  shown?: ShownCapture;
}

export class LiveRecorder implements RecordSink {
  private take: Take;
  /** What a new capture must begin with. */
  private readonly lineState = new LineState();

  /** It records from now, but no window sees it before `show`, as its mux may yet fail to start. */
  constructor(
    private readonly captures: OpenCaptures,
    private readonly options: RecorderOptions,
  ) {
    this.take = this.newTake();
  }

  write(record: CaptureRecord): void {
    if (record.kind !== 'frame') this.lineState.observe(record);
    if (this.take.stopMs === undefined) this.take.capture.write(record);
  }

  state(): Recording | undefined {
    const { capture, startMs, stopMs, problem, shown } = this.take;
    const seconds = Math.floor(((stopMs ?? this.options.clock.nowMs()) - startMs) / 1000);
    const path = this.options.demo ? undefined : capture.paths.at(-1);
    return (
      shown && {
        active: stopMs === undefined,
        captureId: shown.id,
        seconds,
        path,
        problem,
      }
    );
  }

  show(): void {
    const { capture } = this.take;
    const facts = { title: this.options.title, kind: 'live' as const, notes: [], limitBytes: capture.limitBytes };
    this.take.shown = this.captures.add(capture, facts, () => this.dispose(capture));
  }

  stop(): Promise<void> {
    this.take.stopMs ??= this.options.clock.nowMs();
    return this.take.capture.finish();
  }

  async start(): Promise<void> {
    const previous = this.take;
    if (previous.stopMs === undefined) return;
    this.take = this.newTake();
    for (const note of this.lineState.notesAt(Math.round(this.take.startMs * 1000))) this.write(note);
    this.show();
    await this.putAside(previous, true);
  }

  /** Once the mux is closed. Of the demo, only a recording that the user stopped is worth keeping on show. */
  retire(): Promise<void> {
    return this.putAside(this.take, !this.options.demo || this.take.stopMs !== undefined);
  }

  private async putAside({ capture, shown, startMs }: Take, wanted: boolean): Promise<void> {
    await capture.finish();
    if (!shown) return this.dispose(capture);
    if (!wanted || capture.lastFrame === 0) return this.captures.remove(shown);
    const time = clockTime(startMs);
    return this.captures.keepAsEarlierRecording(shown, `${this.options.title}, from ${time}`);
  }

  private newTake(): Take {
    const { clock, log, demo } = this.options;
    function onProblem(problem: string): void {
      log.write('recorder', 'failure', problem);
      take.problem = problem;
      take.stopMs ??= clock.nowMs();
      void take.capture.finish();
    }
    const capture = startLiveCapture({ clock, onProblem, ...(demo && demoPlace()) });
    const take: Take = { capture, startMs: clock.nowMs() };
    return take;
  }

  private async dispose(capture: Capture): Promise<void> {
    await capture.close();
    if (this.options.demo) await Promise.all(capture.paths.map((path) => rm(path, { force: true })));
  }
}

function demoPlace(): LiveCaptureOptions {
  const folder = join(homeFolder(), 'demo');
  mkdirSync(folder, { recursive: true });
  return { folder, limitBytes: DEMO_LIMIT_BYTES, disposable: true };
}
