// The rows of the present view that are on screen, and a margin round them.
import { computed, shallowRef, watch, type ComputedRef, type Ref } from 'vue';
import { MAX_ROWS_PER_CALL, type TracePage, type TraceRow } from '../../src-shared/api/trace.ts';
import { api } from '../state/engine.ts';
import { capture, frameToReveal, place, view } from '../state/place.ts';
import { useQuery } from '../state/query.ts';

/** Fetched beyond each edge, so that ordinary scrolling never waits. Pages also start at multiples of it. */
const MARGIN_ROWS = 32;

export interface TraceRows {
  page: ComputedRef<TracePage | undefined>;
  problem: Ref<string | undefined>;
  following: ComputedRef<boolean>;
  /** The list sets it. */
  range: Ref<[first: number, end: number]>;
  onScreen: ComputedRef<TraceRow[]>;
  rowAt(index: number): TraceRow | undefined;
}

export function useTraceRows(reveal: (row: number) => void): TraceRows {
  const range = shallowRef<[number, number]>([0, 0]);
  const following = computed(() => place.value.follow && capture.value?.kind === 'live');
  /** Rounded up, so that scrolling by part of a row does not change the question. */
  const screenRows = computed(() => Math.ceil((range.value[1] - range.value[0]) / 8) * 8);

  const { result, problem } = useQuery({
    question() {
      const [first, end] = range.value.map((row) => Math.floor(row / MARGIN_ROWS) * MARGIN_ROWS) as [number, number];
      const start = Math.max(0, first - MARGIN_ROWS);
      // A busy line replaces every row each time, and there are none below the last.
      const wanted = following.value ? screenRows.value + MARGIN_ROWS : end - first + 3 * MARGIN_ROWS;
      const count = Math.min(MAX_ROWS_PER_CALL, wanted);
      const from = following.value ? ('end' as const) : start;
      return view.value && { view: view.value, from, count, revision: capture.value?.revision };
    },
    ask: (asked) => api().trace.rows(asked.view, asked.from, asked.count),
    unfinished: (page) => page.building !== undefined,
  });

  const page = computed(() =>
    result.value?.question.view.captureId === capture.value?.id ? result.value?.answer : undefined,
  );
  const rowAt = (index: number): TraceRow | undefined => page.value?.rows[index - page.value.first];
  const onScreen = computed(() => {
    const [first, end] = range.value;
    return Array.from({ length: end - first }, (_, index) => rowAt(first + index)).filter((row) => row !== undefined);
  });

  watch(result, (now, before) => {
    if (!now || now.question.view !== before?.question.view) return;
    place.value.topRow = Math.max(0, place.value.topRow - (now.answer.droppedRows - before.answer.droppedRows));
  });

  // Another port, filter or folding renumbers the rows, so the place is kept by its frame.
  watch(view, (now, before) => {
    if (!now || now.captureId !== before?.captureId || following.value) return;
    const isSameSelection = now.port === before.port && now.filter === before.filter;
    if (!isSameSelection || now.foldIdle !== before.foldIdle) {
      frameToReveal.value = place.value.frame ?? Math.max(1, onScreen.value[0]?.n ?? 1);
    }
  });

  const revealed = useQuery({
    question() {
      const isReady = result.value?.question.view === view.value && page.value?.building === undefined;
      const frame = frameToReveal.value;
      return isReady && view.value && frame !== undefined ? { view: view.value, frame } : undefined;
    },
    ask: (asked) => api().trace.rowOf(asked.view, asked.frame),
  });
  watch(revealed.result, (found) => {
    if (found?.question.frame !== frameToReveal.value || found?.question.view !== view.value) return;
    frameToReveal.value = undefined;
    if (found?.answer) reveal(found.answer.row);
  });

  return { page, problem, following, range, onScreen, rowAt };
}
