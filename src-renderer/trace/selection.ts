// Which rows are selected, and how the mouse and the keyboard move the selection.
import { computed, onActivated, onDeactivated, onScopeDispose, type ComputedRef, type Ref } from 'vue';
import type { TraceRow } from '../../src-shared/api/trace.ts';
import { api } from '../state/engine.ts';
import { attempt } from '../state/notices.ts';
import { place, selectedFrames, selectFrame, setFold, view } from '../state/place.ts';
import type { TraceRows } from './rows.ts';

interface List {
  reveal(row: number): void;
  pageRows: number;
}

export interface Selection {
  /** The row that the keys move from. Undefined where it is not among those fetched. */
  index: ComputedRef<number | undefined>;
  isSelected(index: number): boolean;
  /** With `extend`, the selection grows to the row from where it began. */
  choose(row: TraceRow, extend?: boolean): void;
  onKey(event: KeyboardEvent): void;
}

let moveInShownList: ((by: number) => void) | undefined;

/** For keys that work wherever the focus is. */
export function moveSelection(by: number): void {
  moveInShownList?.(by);
}

export function useSelection(rows: TraceRows, list: Readonly<Ref<List | null>>): Selection {
  const index = computed(() => {
    const { frame = 0, foldEnd, event } = place.value;
    const { rows: fetched = [], first = 0 } = rows.page.value ?? {};
    let found = fetched.findIndex((row) =>
      row.kind === 'event'
        ? row.id === event?.id
        : !event && row.n === frame && row.kind === (foldEnd ? 'idle' : 'frame'),
    );
    if (found < 0 && !event) found = fetched.findIndex((row) => row.n <= frame && frame <= lastFrameOf(row));
    return found < 0 ? undefined : first + found;
  });

  function isSelected(at: number): boolean {
    const [row, span] = [rows.rowAt(at), selectedFrames.value];
    if (at === index.value || !row || !span || !place.value.anchor) return at === index.value;
    return span.first <= row.n && (row.kind === 'event' ? row.n + 1 : lastFrameOf(row)) <= span.last;
  }

  async function move(by: number, extend: boolean): Promise<void> {
    const { frame = place.value.event?.n } = place.value;
    const asked = view.value;
    if (!asked) return;
    const lastRow = (rows.page.value ?? (await api().trace.rows(asked, 0, 0))).rowCount - 1;
    if (lastRow < 0) return;
    const from = index.value ?? (frame ? (await api().trace.rowOf(asked, frame))?.row : undefined);
    const [first, end] = rows.range.value;
    const entry = by > 0 ? first - 1 : end;
    const to = Math.max(0, Math.min(lastRow, (from ?? entry) + by));
    const row = rows.rowAt(to) ?? (await api().trace.rows(asked, to, 1)).rows[0];
    // While the engine answered, the user may have turned to another capture.
    if (!row || view.value?.captureId !== asked.captureId) return;
    select(row, extend);
    list.value?.reveal(to);
  }

  // Moves wait for each other, so that none of a held key's is lost to a slow answer.
  let moves = Promise.resolve();
  function moveBy(by: number, extend = false): void {
    moves = moves.then(() => attempt('move in the trace', () => move(by, extend)));
  }

  const takeKeys = (): void => void (moveInShownList = moveBy);
  const leaveKeys = (): void => void (moveInShownList === moveBy && (moveInShownList = undefined));
  takeKeys();
  onActivated(takeKeys);
  onDeactivated(leaveKeys);
  onScopeDispose(leaveKeys);

  function setSelectedFold(expanded?: boolean): void {
    const row = index.value === undefined ? undefined : rows.rowAt(index.value);
    if (row?.kind === 'idle') setFold(row.n, expanded ?? !row.expanded);
  }

  const pageRows = (): number => Math.floor(list.value?.pageRows ?? 0);
  const keys: Record<string, (extend: boolean) => void> = {
    ArrowDown: (extend) => moveBy(1, extend),
    ArrowUp: (extend) => moveBy(-1, extend),
    PageDown: (extend) => moveBy(pageRows(), extend),
    PageUp: (extend) => moveBy(-pageRows(), extend),
    Home: (extend) => moveBy(-Infinity, extend),
    End: (extend) => moveBy(Infinity, extend),
    ArrowRight: () => setSelectedFold(true),
    ArrowLeft: () => setSelectedFold(false),
    Enter: () => setSelectedFold(),
  };

  return {
    index,
    isSelected,
    choose(row, extend = false) {
      select(row, extend);
      if (row.kind === 'idle' && !extend) setFold(row.n, !row.expanded);
    },
    onKey(event) {
      const run = keys[event.key];
      if (!run || event.altKey) return;
      event.preventDefault();
      run(event.shiftKey);
    },
  };
}

/** An event holds no frame. */
function lastFrameOf(row: TraceRow): number {
  return row.kind === 'event' ? 0 : row.kind === 'idle' ? row.last : row.n;
}

export function select(row: TraceRow, extend = false): void {
  const anchor = extend ? (place.value.anchor ?? selectedFrames.value) : undefined;
  if (row.kind === 'event') {
    Object.assign(
      place.value,
      { event: row, anchor, follow: false },
      !anchor && { frame: undefined, foldEnd: undefined },
    );
    return;
  }
  selectFrame(row.n);
  Object.assign(place.value, { anchor, foldEnd: row.kind === 'idle' ? row.last : undefined });
}
