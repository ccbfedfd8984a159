// Which row is selected, and how the mouse and the keyboard move it.
import { computed, type ComputedRef } from 'vue';
import type { TraceRow } from '../../src-shared/api/trace.ts';
import { api } from '../state/engine.ts';
import { attempt } from '../state/notices.ts';
import { place, selectFrame, setFold, view } from '../state/place.ts';
import type { TraceRows } from './rows.ts';

interface List {
  reveal(row: number): void;
  pageRows: number;
}

export interface Selection {
  /** Undefined where the selected row is not among those fetched. */
  index: ComputedRef<number | undefined>;
  choose(row: TraceRow): void;
  onKey(event: KeyboardEvent): void;
}

export function useSelection(rows: TraceRows, list: () => List): Selection {
  const index = computed(() => {
    const { frame = 0, foldEnd } = place.value;
    const { rows: fetched = [], first = 0 } = rows.page.value ?? {};
    let found = fetched.findIndex((row) => row.n === frame && row.kind === (foldEnd ? 'idle' : 'frame'));
    if (found < 0)
      found = fetched.findIndex((row) => row.n <= frame && frame <= (row.kind === 'idle' ? row.last : row.n));
    return found < 0 ? undefined : first + found;
  });

  async function move(by: number): Promise<void> {
    const { frame } = place.value;
    const lastRow = (rows.page.value?.rowCount ?? 0) - 1;
    if (!view.value || lastRow < 0) return;
    const from = index.value ?? (frame ? (await api().trace.rowOf(view.value, frame))?.row : undefined);
    const [first, end] = rows.range.value;
    const entry = by > 0 ? first - 1 : end;
    const to = Math.max(0, Math.min(lastRow, (from ?? entry) + by));
    const row = rows.rowAt(to) ?? (await api().trace.rows(view.value, to, 1)).rows[0];
    if (!row) return;
    select(row);
    list().reveal(to);
  }

  // Moves wait for each other, so that none of a held key's is lost to a slow answer.
  let moves = Promise.resolve();
  const moveBy = (by: number): unknown => (moves = moves.then(() => attempt('move in the trace', () => move(by))));

  function setSelectedFold(expanded?: boolean): void {
    const row = index.value === undefined ? undefined : rows.rowAt(index.value);
    if (row?.kind === 'idle') setFold(row.n, expanded ?? !row.expanded);
  }

  const keys: Record<string, () => unknown> = {
    ArrowDown: () => moveBy(1),
    ArrowUp: () => moveBy(-1),
    PageDown: () => moveBy(Math.floor(list().pageRows)),
    PageUp: () => moveBy(-Math.floor(list().pageRows)),
    Home: () => moveBy(-Infinity),
    End: () => moveBy(Infinity),
    ArrowRight: () => setSelectedFold(true),
    ArrowLeft: () => setSelectedFold(false),
    Enter: () => setSelectedFold(),
  };

  return {
    index,
    choose(row) {
      select(row);
      if (row.kind === 'idle') setFold(row.n, !row.expanded);
    },
    onKey(event) {
      const run = keys[event.key];
      if (!run || event.altKey) return;
      event.preventDefault();
      run();
    },
  };
}

function select(row: TraceRow): void {
  selectFrame(row.n);
  if (row.kind === 'idle') place.value.foldEnd = row.last;
}
