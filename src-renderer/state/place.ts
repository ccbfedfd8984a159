// Where the user is: which capture, port and frame, and through what filter. A reload comes back to it.
import { computed, ref, watch } from 'vue';
import { MAX_EXPANDED_FOLDS, type EventRow, type FrameSpan, type TraceView } from '../../src-shared/api/trace.ts';
import { captures, files, live } from './engine.ts';
import { remembered, resumable } from './remembered.ts';

/** The user's place in one capture. */
interface Place {
  port?: string;
  /** The selected frame. With `foldEnd`, the idle row from it to that frame. */
  frame?: number;
  foldEnd?: number;
  /** The row at which a selection of several rows began. */
  anchor?: FrameSpan;
  /** The line event that the selection has moved to. */
  event?: EventRow;
  topRow: number;
  follow: boolean;
  expanded: number[];
}

const places = resumable<Record<number, Place>>('places', {});
const shownId = resumable('capture', 0);
const newestSeenId = resumable('newest-capture', 0);

export const mainTab = resumable('tab.main', 'trace');
export const lowerTab = resumable('tab.lower', 'findings');
export const foldIdle = remembered('fold-idle', true);
/** What the filter box holds, and the last of that which had no mistake. */
export const filterText = resumable('filter.text', '');
export const filter = resumable('filter', '');
/** A frame that the trace is to bring into view as soon as it can. */
export const frameToReveal = ref<number>();

export const liveCapture = computed(() => captures.value.find(({ kind }) => kind === 'live'));
export const capture = computed(
  () => captures.value.find(({ id }) => id === shownId.value) ?? liveCapture.value ?? captures.value.at(-1),
);
export const place = computed(() => places.value[capture.value?.id ?? 0] ?? newPlace());

export const view = computed<TraceView | undefined>((previous) => {
  const next = capture.value && {
    captureId: capture.value.id,
    port: place.value.port,
    filter: filter.value || undefined,
    foldIdle: foldIdle.value,
    expanded: [...place.value.expanded],
  };
  return JSON.stringify(next) === JSON.stringify(previous) ? previous : next;
});

/** The selection is the frames of this span that pass the view's port and filter. */
export const selectedFrames = computed((): FrameSpan | undefined => {
  const { frame, foldEnd, anchor } = place.value;
  if (frame === undefined) return undefined;
  return { first: Math.min(frame, anchor?.first ?? frame), last: Math.max(foldEnd ?? frame, anchor?.last ?? frame) };
});

export function show(captureId: number, port?: string): void {
  shownId.value = captureId;
  place.value.port = port;
}

/** Selects a frame that is in view already. For any other, there is `goToFrame`. */
export function selectFrame(frame: number): void {
  Object.assign(place.value, { frame, foldEnd: undefined, anchor: undefined, event: undefined, follow: false });
}

export function setFold(n: number, expanded: boolean): void {
  const others = place.value.expanded.filter((other) => other !== n);
  place.value.expanded = expanded ? [...others, n].slice(-MAX_EXPANDED_FOLDS) : others;
}

function newPlace(isLive = false): Place {
  const first = isLive ? live.value?.mux?.ports[0] : undefined;
  // Both ends of an emulated cable record each frame, so all ports together would show everything twice.
  return { port: first?.emulated ? first.config.name : undefined, topRow: 0, follow: isLive, expanded: [] };
}

watch(
  () => captures.value.map(({ id }) => id).join(),
  () => {
    const kept = captures.value.map(({ id, kind }) => [id, places.value[id] ?? newPlace(kind === 'live')] as const);
    places.value = Object.fromEntries(kept);
  },
  { flush: 'sync' },
);

watch(
  () => files.value?.newestCaptureId,
  (id) => {
    if (id !== undefined && id !== newestSeenId.value) shownId.value = newestSeenId.value = id;
  },
);
