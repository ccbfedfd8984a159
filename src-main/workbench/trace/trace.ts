import type { IdleRow, Timeline, TracePage, TraceRow, TraceView } from '../../../src-shared/api/trace.ts';
import type { Clock } from '../../../src-shared/base/clock.ts';
import type { Capture } from '../../capture/contract.ts';
import { Slicer } from '../../system/slices.ts';
import { frameRow } from './frame-row.ts';
import { IdleTally } from './idle-tally.ts';
import { type Fold, layOut } from './layout.ts';
import { RecentlyUsed } from './recently-used.ts';
import type { Selection } from './selection.ts';
import { TraceIndex } from './trace-index.ts';

/** Folds shorter than this are tallied afresh each time. */
const REMEMBERED_FOLD_FRAMES = 64;
const MAX_REMEMBERED_FOLDS = 2000;

/** Answers the window's questions about one selection of one capture. */
export class Trace {
  private readonly index: TraceIndex;
  private readonly tallies = new RecentlyUsed<number, IdleTally>(MAX_REMEMBERED_FOLDS);

  constructor(
    private readonly capture: Capture,
    selection: Selection,
    clock: Clock,
    closed: AbortSignal,
  ) {
    this.index = new TraceIndex(capture, selection, clock, closed);
  }

  rows(view: TraceView, from: number | 'end', count: number): Promise<TracePage> {
    return this.index.ask(() => this.page(view, from, count));
  }

  rowOf(view: TraceView, frame: number): Promise<{ row: number; exact: boolean } | undefined> {
    const { matches } = this.index;
    return this.index.ask(() => {
      if (matches.end === matches.start) return undefined;
      const position = Math.min(matches.positionOf(frame), matches.end - 1);
      return { row: layOut(this.index, view).rowOf(position), exact: matches.at(position) === frame };
    }, frame);
  }

  /** The first frame of the idle row that holds an idle frame. */
  foldOf(frame: number): Promise<number | undefined> {
    const { matches, rowStarts } = this.index;
    return this.index.ask(() => {
      const position = matches.positionOf(frame);
      if (position === matches.end) return undefined;
      return matches.at(Math.max(matches.start, rowStarts.at(rowStarts.positionOf(position + 1) - 1)));
    }, frame);
  }

  timeline(bucketCount: number): Promise<Timeline> {
    return this.index.ask(() => this.index.timeline(bucketCount));
  }

  private page(view: TraceView, from: number | 'end', count: number): TracePage {
    const { capture, index } = this;
    const layout = layOut(index, view);
    const { rowCount, droppedRows } = layout;
    const first = from === 'end' ? Math.max(0, rowCount - count) : Math.min(from, rowCount);
    const slicer = new Slicer();
    let building = index.progress;
    const rows = Array.from({ length: Math.min(count, rowCount - first) }, (_, offset): TraceRow => {
      const slot = layout.slotAt(first + offset);
      if ('event' in slot) return index.events.row(slot.event);
      if ('frame' in slot) return { ...frameRow(capture, capture.frame(slot.frame)), inFold: slot.inFold };
      const tally = this.tally(slot.fold, slicer);
      const done = tally.frames / (slot.fold.end - slot.fold.start);
      if (done < 1) building ??= done;
      return this.idleRow(slot.fold, tally, slot.expanded);
    });
    return { first, rows, rowCount, frameCount: index.matches.end - index.matches.start, droppedRows, building };
  }

  private tally({ start, end }: Fold, slicer: Slicer): IdleTally {
    const isLong = end - start > REMEMBERED_FOLD_FRAMES;
    const tally = isLong ? this.tallies.get(start, () => new IdleTally()) : new IdleTally();
    while (start + tally.frames < end) {
      tally.add(this.capture.frame(this.index.matches.at(start + tally.frames)));
      if (tally.frames % 1024 === 0 && slicer.isDue) break;
    }
    return tally;
  }

  private idleRow({ start, end }: Fold, tally: IdleTally, expanded: boolean): IdleRow {
    const n = this.index.matches.at(start);
    const last = this.index.matches.at(end - 1);
    const timeUs = this.capture.timeUsOf(n);
    const summary = tally.summary(end - start, this.capture.timeUsOf(last) - timeUs);
    return { kind: 'idle', n, last, timeUs, summary, addresses: [...tally.addresses], expanded };
  }
}
