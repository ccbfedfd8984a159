// A live line and an opened file become the same thing, so that every view and export has one code path.
import type { AnalyzedFrame } from '../../src-shared/decode/analyzed-frame.ts';
import type { Finding } from '../../src-shared/decode/findings.ts';
import type { Statistics } from '../../src-shared/decode/statistics.ts';
import type { EventRecord, PortRecord, RecordSink } from '../../src-shared/frame/record.ts';
import type { AnalyzedBatch } from '../analysis/analyzed-batch.ts';
import type { EventLog } from './event-log.ts';

export type { WorkOptions } from '../system/slices.ts';

/** Frames on disk, with a typed-array index and their analysis. Frames are numbered from 1. */
export interface Capture extends RecordSink {
  /** The oldest frame still held. It moves past 1 when a recording with a size limit drops its start. */
  readonly firstFrame: number;
  /** The newest frame; 0 while there is none. */
  readonly lastFrame: number;
  /** The analysis of the frames up to this one will not change any more. */
  readonly settledFrame: number;
  /** In order of appearance. */
  readonly ports: readonly string[];
  readonly badFcsCount: number;
  /** Frames that an adapter or the recorder dropped. */
  readonly lostCount: number;
  readonly events: EventLog;
  /** The file that was opened, or the files being recorded. */
  readonly paths: readonly string[];

  /** Quick when frames are asked for in order. */
  frame(n: number): AnalyzedFrame;
  /** These four come from the index and read nothing from disk. */
  portOf(n: number): string;
  timeUsOf(n: number): number;
  isIdle(n: number): boolean;
  mayHaveFindings(n: number): boolean;
  /** Everything held now, in order: the facts of each port, events and frames. */
  contents(): Iterable<AnalyzedFrame | Note>;
  /** These two cover the dropped start of a recording too, so a finding may name a frame before `firstFrame`. */
  findings(): Finding[];
  statistics(): Statistics;

  /**
   * Blank or no text removes the comment. Exports have it from now on, and so has a recording; a file that was opened
   * is never changed. Throws a UserError if the frame is gone or the comment does not fit.
   */
  setComment(n: number, text: string | undefined): void;

  /** Flushes a recording, or deletes the scratch copy of an opened file. */
  close(): Promise<void>;
}

/** What a capture holds beside its frames. */
export type Note = PortRecord | EventRecord;

/** Takes a capture's contents in order, once they are analyzed. */
export interface AnalyzedSink {
  frame(frame: AnalyzedFrame): void;
  /** The same as `frame` for each. A sink that has it keeps no frame. */
  batch?(batch: AnalyzedBatch): void;
  note?(note: Note): void;
}
