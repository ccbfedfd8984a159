import { counted } from '../../../src-shared/base/text.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import type { Finding } from '../../../src-shared/decode/findings.ts';
import type { Statistics } from '../../../src-shared/decode/statistics.ts';
import type { CaptureRecord, FrameRecord } from '../../../src-shared/frame/record.ts';
import { type AnalysisOptions, Analyzer } from '../../analysis/analyzer.ts';
import { Column } from '../../analysis/column.ts';
import { AnalysisQueue } from '../analysis-queue.ts';
import type { Capture, Note } from '../contract.ts';
import { EventLog } from '../event-log.ts';
import type { Part } from './part.ts';
import { RecordStore } from './record-store.ts';

const MAX_COMMENT_CHARACTERS = 4000;

/** What an opened file and a live line share: the store, the analysis, and an index of eleven bytes a frame. */
export abstract class StoredCapture implements Capture {
  readonly ports: string[] = [];
  readonly events = new EventLog();
  badFcsCount = 0;
  lostCount = 0;
  abstract readonly paths: readonly string[];

  protected readonly store: RecordStore;
  /** A frame goes to the store once its direction is decided, so that the file holds it. */
  protected readonly queue: AnalysisQueue;
  protected readonly analyzer: Analyzer;
  private readonly portNumbers = new Map<string, number>();
  private readonly portColumn = new Column(Uint16Array);
  private readonly timeColumn = new Column(Float64Array);
  /** What the user has changed since the frames were stored. Undefined is a comment removed. */
  private readonly comments = new Map<number, string | undefined>();

  constructor(part: Part, options?: AnalysisOptions) {
    this.store = new RecordStore(part);
    this.analyzer = new Analyzer(options);
    this.queue = new AnalysisQueue(this.analyzer, 'directedFrame', this.store);
  }

  abstract close(): Promise<void>;

  get firstFrame(): number {
    return this.store.firstFrame;
  }

  get lastFrame(): number {
    return this.analyzer.lastFrame;
  }

  get settledFrame(): number {
    return this.analyzer.settledFrame;
  }

  write(record: CaptureRecord): void {
    const portNumber = this.portNumbers.get(record.port) ?? this.addPort(record.port);
    this.queue.write(record);
    if (record.kind === 'frame') {
      this.portColumn.set(this.lastFrame, portNumber);
      this.timeColumn.set(this.lastFrame, record.timeUs);
      if (record.fcs === 'bad') this.badFcsCount++;
    } else if (record.kind === 'event') {
      this.events.add(record, this.lastFrame);
      if (record.event === 'frames-lost') this.lostCount += record.count;
    }
  }

  frame(n: number): AnalyzedFrame {
    if (!this.holds(n)) throw new RangeError(`the capture does not hold frame ${n}`);
    return this.describe(n, n > this.queue.releasedFrame ? this.queue.waitingFrame(n) : this.store.frameAt(n));
  }

  findings(): Finding[] {
    return this.analyzer.findings();
  }

  statistics(): Statistics {
    return this.analyzer.statistics();
  }

  setComment(n: number, text: string | undefined): void {
    if (!this.holds(n)) throw new UserError(`the capture does not hold frame ${n}`);
    const comment = text?.trim() || undefined;
    if (comment && comment.length > MAX_COMMENT_CHARACTERS) {
      throw new UserError(`a comment can have ${counted(MAX_COMMENT_CHARACTERS, 'character')} at most`);
    }
    if (n > this.queue.releasedFrame) this.queue.hurry();
    this.store.partOf(n).keepComment(n, comment);
    this.comments.set(n, comment);
  }

  portOf(n: number): string {
    return this.ports[this.portColumn.get(n)]!;
  }

  timeUsOf(n: number): number {
    return this.timeColumn.get(n);
  }

  isIdle(n: number): boolean {
    return this.analyzer.isIdle(n);
  }

  mayHaveFindings(n: number): boolean {
    return this.analyzer.mayHaveFindings(n);
  }

  *contents(): Iterable<AnalyzedFrame | Note> {
    const waiting = { firstFrame: this.queue.releasedFrame + 1, records: this.queue.waiting() };
    for (const runs of [this.store.snapshot(), [waiting]]) {
      for (const { firstFrame, records } of runs) {
        let n = firstFrame;
        for (const record of records) {
          if (record.kind !== 'frame') yield record;
          else if (n++ >= this.firstFrame) yield this.describe(n - 1, record);
        }
      }
    }
  }

  protected dropOldest(part: Part): void {
    this.store.drop(part);
    for (const kept of [this.analyzer, this.events, this.portColumn, this.timeColumn])
      kept.forgetBefore(this.firstFrame);
    for (const n of this.comments.keys()) if (n < this.firstFrame) this.comments.delete(n);
  }

  private holds(n: number): boolean {
    return Number.isInteger(n) && n >= this.firstFrame && n <= this.lastFrame;
  }

  private describe(n: number, record: FrameRecord): AnalyzedFrame {
    const isChanged = this.comments.size > 0 && this.comments.has(n);
    return this.analyzer.describe(n, isChanged ? { ...record, comment: this.comments.get(n) } : record);
  }

  private addPort(name: string): number {
    this.portNumbers.set(name, this.ports.length);
    return this.ports.push(name) - 1;
  }
}
