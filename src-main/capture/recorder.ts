import type { Clock } from '../../src-shared/base/clock.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import type { AnalyzedFrame } from '../../src-shared/decode/analyzed-frame.ts';
import type { CaptureRecord, RecordSink } from '../../src-shared/frame/record.ts';
import { type AnalysisOptions, Analyzer } from '../analysis/analyzer.ts';
import { realClock } from '../system/real-clock.ts';
import { causeOf, fileError } from '../system/system-error.ts';
import { AnalysisQueue } from './analysis-queue.ts';
import type { AnalyzedSink, Note } from './contract.ts';
import { type Recording, RecordingGate } from './recording/gate.ts';
import { type OutputFiles, type RingOptions, openNumberedFiles, openSingleFile } from './recording/output-files.ts';
import { PcapngStream } from './recording/pcapng-stream.ts';
import { Trigger, type TriggerOptions } from './recording/trigger.ts';

/** A piece is the grain of a trigger's minutes and of the writes to disk. */
const PIECE_BYTES = 128 * 1024;
const PIECE_US = 1_000_000;
/** What pcapng adds to a frame that has no comment, at most. */
const FRAME_OVERHEAD_BYTES = 56;

/** With a ring or a trigger, the path is the pattern for numbered files. */
export interface RecorderOptions extends AnalysisOptions {
  ring?: RingOptions;
  trigger?: TriggerOptions;
  /** Called once if the recording stops, as on a full disk. Without it, `close` throws the same message. */
  onProblem?: (message: string) => void;
  /** Told of each file that a trigger starts. */
  onNotice?: (message: string) => void;
  clock?: Clock;
}

export interface Recorder extends RecordSink {
  close(): Promise<void>;
}

/** Records as pcapng. Writing never waits for the disk and never throws. */
export async function openRecorder(path: string, options: RecorderOptions = {}): Promise<Recorder> {
  const { ring, trigger, onProblem, clock = realClock } = options;
  let problem: string | undefined;
  let closed: Promise<void> | undefined;
  function fail(error: unknown): void {
    if (problem !== undefined) return;
    problem = `the recording to ${path} has stopped: ${causeOf(error)}`;
    onProblem?.(problem);
  }
  const opening = ring || trigger ? openNumberedFiles(path, ring ?? {}, fail) : openSingleFile(path, fail);
  const files = await opening.catch((error: unknown) => {
    throw fileError('write', path, error);
  });
  const recording = new FileRecording(files, clock, options);
  const gate = new RecordingGate(recording, clock);

  async function close(): Promise<void> {
    gate.close();
    if (problem === undefined) recording.finish();
    await files.close();
    if (problem !== undefined && !onProblem) throw new UserError(problem);
  }

  return {
    write(record) {
      if (problem === undefined && !closed) gate.write(record);
    },
    close: () => (closed ??= close()),
  };
}

/** Takes records through the analysis, which gives each frame its direction, to the files or the trigger. */
class FileRecording implements Recording, AnalyzedSink {
  private readonly stream = new PcapngStream();
  private readonly analyzer: Analyzer;
  private readonly queue: AnalysisQueue;
  private readonly trigger: Trigger | undefined;

  constructor(
    private readonly files: OutputFiles,
    private readonly clock: Clock,
    options: RecorderOptions,
  ) {
    this.analyzer = new Analyzer(options);
    this.queue = new AnalysisQueue(this.analyzer, 'directedFrame', this);
    this.trigger = options.trigger && new Trigger(options.trigger, this.analyzer, files, options.onNotice);
  }

  write(record: CaptureRecord): void {
    this.queue.write(record);
  }

  backlogBytes(): number {
    return this.files.backlogBytes - (this.trigger?.historyLimitBytes ?? 0);
  }

  flush(): boolean {
    this.queue.hurry();
    this.cut();
    this.analyzer.forgetBefore(this.analyzer.settledFrame);
    return this.trigger?.isWaiting(this.clock.nowMs() * 1000) ?? false;
  }

  finish(): void {
    this.queue.finish();
    this.cut();
  }

  frame(frame: AnalyzedFrame): void {
    this.makeRoom(frame.record.timeUs, frame.record.bytes.length + FRAME_OVERHEAD_BYTES);
    this.stream.frame(frame);
    this.trigger?.watch(frame);
  }

  note(note: Note): void {
    this.makeRoom(note.timeUs, JSON.stringify(note).length + FRAME_OVERHEAD_BYTES);
    this.stream.note(note);
    this.trigger?.watchNote(note);
  }

  private makeRoom(timeUs: number, bytes: number): void {
    const { stream, files } = this;
    const { startUs = timeUs, length } = stream;
    const isFull = length >= PIECE_BYTES || timeUs - startUs >= PIECE_US;
    if (isFull || !files.fits(startUs, timeUs, length + bytes)) this.cut();
  }

  private cut(): void {
    const piece = this.stream.cut();
    if (this.trigger) this.trigger.advance(piece, this.clock.nowMs() * 1000);
    else if (piece) this.files.append(piece);
  }
}
