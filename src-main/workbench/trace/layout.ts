// Which row shows what, for one way of looking at an index. A layout is made for one question and then thrown away.
import type { TraceView } from '../../../src-shared/api/trace.ts';
import { firstWhere } from './number-list.ts';
import type { TraceIndex } from './trace-index.ts';

/** A run of idle frames, as positions in the index's matches, the end excluded. */
export interface Fold {
  start: number;
  end: number;
}

export type Slot = { frame: number; inFold?: true } | { fold: Fold; expanded: boolean } | { event: number };

/** Rows count from 0. */
export interface Layout {
  rowCount: number;
  droppedRows: number;
  slotAt(row: number): Slot;
  /** The row for a position in the index's matches. */
  rowOf(position: number): number;
}

export function layOut(index: TraceIndex, view: TraceView): Layout {
  return withEvents(index, view.foldIdle ? folded(index, view.expanded ?? []) : unfolded(index));
}

/** An event ends a fold, so it always stands between two whole groups of rows. */
function withEvents({ events, matches, reachedFrame }: TraceIndex, frames: Layout): Layout {
  const { start } = events.ids;
  const end = events.after(reachedFrame + 1);
  function rowOfEvent(event: number): number {
    const next = matches.positionOf(events.at(event).afterFrame + 1);
    return (next === matches.start ? 0 : frames.rowOf(next - 1) + 1) + event - start;
  }
  return {
    rowCount: frames.rowCount + end - start,
    droppedRows: frames.droppedRows + start,
    slotAt(row) {
      const event = firstWhere(start, end, (candidate) => rowOfEvent(candidate) >= row);
      return event < end && rowOfEvent(event) === row ? { event } : frames.slotAt(row - (event - start));
    },
    rowOf: (position) => frames.rowOf(position) + events.after(matches.at(position)) - start,
  };
}

function unfolded({ matches }: TraceIndex): Layout {
  return {
    rowCount: matches.end - matches.start,
    droppedRows: matches.start,
    slotAt: (row) => ({ frame: matches.at(matches.start + row) }),
    rowOf: (position) => position - matches.start,
  };
}

/** Here a group is a frame or a fold: a position in `rowStarts`. An open fold adds a row for each of its frames. */
function folded({ capture, matches, rowStarts }: TraceIndex, expanded: number[]): Layout {
  const groupOf = (position: number): number => rowStarts.positionOf(position + 1) - 1;
  const spanOf = (group: number): Fold => ({
    start: Math.max(rowStarts.at(group), matches.start),
    end: group + 1 < rowStarts.end ? rowStarts.at(group + 1) : matches.end,
  });

  const openGroups = expanded.flatMap((n) => {
    const position = matches.positionOf(n);
    return position < matches.end && matches.at(position) === n && capture.isIdle(n) ? [groupOf(position)] : [];
  });
  let addedRows = 0;
  const open = [...new Set(openGroups)]
    .sort((a, b) => a - b)
    .map((group) => {
      const fold = spanOf(group);
      const row = group - rowStarts.start + addedRows;
      addedRows += fold.end - fold.start;
      return { fold, row, addedThrough: addedRows };
    });

  return {
    rowCount: rowStarts.end - rowStarts.start + addedRows,
    droppedRows: rowStarts.start,
    slotAt(row) {
      const above = open.findLast((candidate) => candidate.row <= row);
      if (above?.row === row) return { fold: above.fold, expanded: true };
      const position = above && above.fold.start + row - above.row - 1;
      if (position !== undefined && position < above!.fold.end) return { frame: matches.at(position), inFold: true };
      const span = spanOf(rowStarts.start + row - (above?.addedThrough ?? 0));
      const frame = matches.at(span.start);
      return capture.isIdle(frame) ? { fold: span, expanded: false } : { frame };
    },
    rowOf(position) {
      const above = open.findLast(({ fold }) => fold.start <= position);
      if (above && position < above.fold.end) return above.row + 1 + position - above.fold.start;
      return groupOf(position) - rowStarts.start + (above?.addedThrough ?? 0);
    },
  };
}
