import type { BatchSink, FrameBatch } from '../../src-shared/frame/batch.ts';
import type { CaptureRecord, FrameRecord } from '../../src-shared/frame/record.ts';
import type { Analyzer } from '../analysis/analyzer.ts';
import type { AnalyzedSink, Note } from './contract.ts';

/** Past this many waiting records, the queue stops waiting for the analysis. Only a flood of events gets there. */
const MOST_WAITING_RECORDS = 65_536;
/** Releasing in batches keeps the cost of asking the analyzer off each frame. */
const BATCH_RECORDS = 256;

/** Feeds an analyzer, and passes the records on in order once their analysis has come far enough. */
export class AnalysisQueue implements BatchSink {
  /** The last frame that the sink has had. */
  releasedFrame = 0;
  private readonly frames: FrameRecord[] = [];
  private readonly notes: { afterFrame: number; note: Note }[] = [];
  private writesSinceRelease = 0;

  constructor(
    readonly analyzer: Analyzer,
    private readonly until: 'directedFrame' | 'settledFrame',
    private readonly sink: AnalyzedSink,
  ) {}

  write(record: CaptureRecord): void {
    this.analyzer.write(record);
    if (record.kind === 'frame') this.frames.push(record);
    else this.notes.push({ afterFrame: this.analyzer.lastFrame, note: record });
    if (this.notes.length > MOST_WAITING_RECORDS) this.finish();
    else if (++this.writesSinceRelease >= BATCH_RECORDS) this.release();
  }

  writeBatch(batch: FrameBatch): void {
    const { analyzer, sink } = this;
    const firstN = analyzer.lastFrame + 1;
    analyzer.writeBatch(batch);
    const readyN = analyzer[this.until];
    this.releaseThrough(Math.min(readyN, firstN - 1));
    const ready = Math.max(0, readyN - firstN + 1);
    if (sink.batch && ready > 0) sink.batch(analyzer.describeBatch(batch, firstN, ready));
    else for (let at = 0; at < ready; at++) sink.frame(analyzer.describe(firstN + at, batch.record(at)));
    this.releasedFrame += ready;
    for (let at = ready; at < batch.count; at++) this.frames.push(batch.record(at));
  }

  /** Passes on whatever is ready. */
  release(): void {
    this.releaseThrough(this.analyzer[this.until]);
  }

  /** Passes on what waits only for its direction, for a line that is slow or quiet. */
  hurry(): void {
    this.analyzer.decideDirections();
    this.release();
  }

  /** Passes on every frame so far, even a poll whose final is still to come, for a reader who is watching. */
  releaseAll(): void {
    this.analyzer.decideDirections();
    this.releaseThrough(this.analyzer.directedFrame);
  }

  finish(): void {
    this.analyzer.finish();
    this.release();
  }

  /** A frame after `releasedFrame`. */
  waitingFrame(n: number): FrameRecord {
    return this.frames[n - this.releasedFrame - 1]!;
  }

  /** What the sink has not had yet, in order. */
  waiting(): CaptureRecord[] {
    const records: CaptureRecord[] = [...this.frames];
    for (const { afterFrame, note } of this.notes.toReversed())
      records.splice(afterFrame - this.releasedFrame, 0, note);
    return records;
  }

  private releaseThrough(n: number): void {
    this.writesSinceRelease = 0;
    let notesReleased = this.releaseNotes(0);
    for (const frame of this.frames.splice(0, n - this.releasedFrame)) {
      this.sink.frame(this.analyzer.describe(++this.releasedFrame, frame));
      notesReleased = this.releaseNotes(notesReleased);
    }
    this.notes.splice(0, notesReleased);
  }

  private releaseNotes(from: number): number {
    let next = from;
    for (; next < this.notes.length && this.notes[next]!.afterFrame <= this.releasedFrame; next++) {
      this.sink.note?.(this.notes[next]!.note);
    }
    return next;
  }
}
