import { UserError } from '../../../src-shared/base/user-error.ts';
import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import type { FrameRange } from '../../../src-shared/decode/export-formats.ts';
import { type FrameFilter, compileFilter, fieldsIn } from '../../../src-shared/decode/filter/compile.ts';
import { LINK_FIELDS } from '../../../src-shared/decode/frame-fields.ts';
import type { AnalyzedBatch } from '../../analysis/analyzed-batch.ts';
import type { AnalyzedSink, Note } from '../contract.ts';
import { LineState } from '../line-state.ts';
import { Sieve } from './sieve.ts';

/** Which frames an export takes: those that pass every part that is given. */
export interface ExportSelection {
  port?: string;
  filter?: string;
  frames?: readonly FrameRange[];
}

/** `1-20,35,900-`. */
export function parseFrameRanges(text: string): FrameRange[] {
  return text.split(',').map((part) => {
    const [, from, to] = /^(\d{1,15})(?:-(\d{0,15}))?$/.exec(part.trim()) ?? [];
    const [first, last] = [Number(from), to === '' ? Infinity : Number(to ?? from)];
    if (!(first >= 1 && last >= first)) {
      throw new UserError(`"${part.trim()}" is not a range of frames. They count from 1, as in 1-20,35,900-`);
    }
    return [first, last];
  });
}

/** `frames 1–20, 35 of port 0 that match “not idle”`; undefined for the whole capture. */
export function describeSelection({ port, filter, frames }: ExportSelection): string | undefined {
  const range = ([first, last]: FrameRange): string =>
    last === first ? String(first) : last === Infinity ? `${first} onward` : `${first}–${last}`;
  const limits = [frames?.map(range).join(', '), port && `of port ${port}`, filter?.trim() && `that match “${filter}”`];
  return limits.some(Boolean) ? ['frames', ...limits.filter(Boolean)].join(' ') : undefined;
}

/** For frames in any order. */
export function selectionTest({ port, filter = '', frames }: ExportSelection): FrameFilter {
  const passes = compileFilter(filter);
  return (frame) =>
    (port ?? frame.record.port) === frame.record.port &&
    (frames?.some(([first, last]) => frame.n >= first && frame.n <= last) ?? true) &&
    passes(frame);
}

/** Passes on the selected frames, with the events among them and the state of the line where each range starts. */
export class Selector implements AnalyzedSink {
  frames = 0;
  /** Whether a frame was left out between two of its port that were taken. */
  hasGaps = false;
  private readonly filter: FrameFilter | undefined;
  private sieve: Sieve | undefined;
  /** The next one is last. */
  private readonly ranges: FrameRange[];
  private lastSeen = 0;
  private readonly state = new LineState();
  private hasMissedNotes = false;
  /** For each port that has had a frame taken, whether its newest was left out. */
  private readonly isInGap = new Map<string, boolean>();

  /** Throws a UserError for a filter with a mistake. */
  constructor(
    private readonly selection: ExportSelection,
    private readonly sink: AnalyzedSink,
  ) {
    this.filter = selection.filter?.trim() ? compileFilter(selection.filter) : undefined;
    this.ranges = selection.frames?.toSorted(([one], [other]) => other - one) ?? [[1, Infinity]];
  }

  get readsLinks(): boolean {
    return fieldsIn(this.selection.filter ?? '').some(({ name }) => name in LINK_FIELDS);
  }

  /** Whether the ranges leave nothing more to take. */
  get isDone(): boolean {
    return this.rangeFrom(this.lastSeen + 1) === undefined;
  }

  frame(frame: AnalyzedFrame): void {
    const { port, timeUs } = frame.record;
    const isTaken = this.isInRange((this.lastSeen = frame.n)) && this.hasPort(port) && (this.filter?.(frame) ?? true);
    if (this.filter || this.selection.frames) this.watchForGaps(port, isTaken);
    if (!isTaken) return;
    if (this.hasMissedNotes) this.restate(timeUs);
    this.frames++;
    this.sink.frame(frame);
  }

  batch(batch: AnalyzedBatch): void {
    const { selection, sink } = this;
    if (sink.batch && !this.filter && !selection.frames && selection.port === undefined) {
      this.frames += batch.count;
      this.lastSeen += batch.count;
      return sink.batch(batch);
    }
    const sieve = this.filter && (this.sieve ??= new Sieve(selection.filter!));
    for (let at = 0; at < batch.count; at++) {
      const next = sieve?.next(batch, at) ?? at;
      if (next > at) this.watchForGaps(batch.frames.kind.port, false);
      if ((at = next) < batch.count) this.frame(batch.frame(at));
    }
    this.lastSeen = batch.firstN + batch.count - 1;
  }

  note(note: Note): void {
    if (!this.hasPort(note.port)) return;
    if (this.isInRange(this.lastSeen + 1)) {
      if (this.hasMissedNotes) this.restate(note.timeUs);
      this.sink.note?.(note);
    } else {
      this.hasMissedNotes = true;
    }
    this.state.observe(note);
  }

  private restate(timeUs: number): void {
    this.hasMissedNotes = false;
    for (const note of this.state.notesAt(timeUs)) this.sink.note?.(note);
  }

  private watchForGaps(port: string, isTaken: boolean): void {
    const isInGap = this.isInGap.get(port);
    if (isTaken && isInGap) this.hasGaps = true;
    if (isTaken ? isInGap !== false : isInGap === false) this.isInGap.set(port, !isTaken);
  }

  private hasPort(port: string): boolean {
    return this.selection.port === undefined || this.selection.port === port;
  }

  private isInRange(n: number): boolean {
    return n >= (this.rangeFrom(n)?.[0] ?? Infinity);
  }

  /** `n` must never go back. */
  private rangeFrom(n: number): FrameRange | undefined {
    const { ranges } = this;
    while (ranges.length > 0 && ranges[ranges.length - 1]![1] < n) ranges.pop();
    return ranges[ranges.length - 1];
  }
}
