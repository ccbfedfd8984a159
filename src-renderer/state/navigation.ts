// How any view sends the user to a frame or sets the filter, and the way back.
import { computed, nextTick } from 'vue';
import { restoreFocus } from '../ui/focus.ts';
import { api, captures } from './engine.ts';
import { attempt, notify } from './notices.ts';
import {
  capture,
  filter,
  filterText,
  frameToReveal,
  mainTab,
  place,
  selectFrame,
  setFold,
  show,
  view,
} from './place.ts';
import { remembered, resumable } from './remembered.ts';

const MAX_STOPS = 100;
const MAX_RECENT_FILTERS = 12;
/** The tabs that show the selected frame. From any other, going to a frame turns to the trace. */
const FRAME_TABS = ['trace', 'ladder'];

/** Somewhere the user has been. */
interface Stop {
  captureId: number;
  port?: string;
  filter: string;
  frame?: number;
}

const behind = resumable<Stop[]>('history.behind', []);
const ahead = resumable<Stop[]>('history.ahead', []);
/** Counts journeys, so that a slow one cannot overtake a later one. */
let journey = 0;

/** Newest first. */
export const recentFilters = remembered<string[]>('recent-filters', []);
export const showsFrames = computed(() => FRAME_TABS.includes(mainTab.value));
export const canGoBack = computed(() => behind.value.some(isOpen));
export const canGoForward = computed(() => ahead.value.some(isOpen));

/**
 * Selects a frame and brings it into view, whatever hides it: it turns to the frame's port, opens its idle row and
 * lifts a filter that it fails. Back undoes that. The frame is of the capture on show, unless another is named.
 */
export function goToFrame(frame: number, { captureId = capture.value?.id, keepFolded = false } = {}): Promise<void> {
  return attempt(`go to frame ${frame}`, async () => {
    if (!view.value || captureId === undefined) return;
    const mine = ++journey;
    const from = here();
    const target = captureId === from.captureId ? view.value : { ...view.value, captureId, port: undefined };
    const { port, filter: kept = '', fold } = await api().trace.uncover(target, frame);
    if (mine !== journey) return;
    if (from.frame !== frame || from.captureId !== captureId || from.filter !== kept) leave(from);
    arrive({ captureId, port, filter: kept, frame });
    if (fold !== undefined && !keepFolded) setFold(fold, true);
    if (kept !== from.filter) {
      rememberFilter(from.filter);
      notify({ tone: 'good', title: `Filter cleared to show frame ${frame}`, text: 'Go back to restore it (Alt+←).' });
    }
  });
}

/** Puts a filter that has no mistake into the box, and into force. */
export function setFilter(text: string): void {
  if (view.value && text !== filter.value) leave(here());
  filterText.value = filter.value = text;
  rememberFilter(text);
}

export function showFrameTab(): void {
  if (showsFrames.value) return;
  mainTab.value = 'trace';
  // The view that goes may take the focus with it.
  void nextTick(() => restoreFocus('trace-rows'));
}

export function rememberFilter(text: string): void {
  if (!text) return;
  recentFilters.value = [text, ...recentFilters.value.filter((other) => other !== text)].slice(0, MAX_RECENT_FILTERS);
}

export const goBack = (): void => retrace(behind.value, ahead.value);
export const goForward = (): void => retrace(ahead.value, behind.value);

function retrace(from: Stop[], to: Stop[]): void {
  const [stop] = from.splice(Math.max(0, from.findLastIndex(isOpen)));
  if (!stop || !isOpen(stop)) return;
  journey++;
  to.push(here());
  arrive(stop);
}

function isOpen({ captureId }: Stop): boolean {
  return captures.value.some(({ id }) => id === captureId);
}

function here(): Stop {
  return { captureId: capture.value!.id, port: place.value.port, filter: filter.value, frame: place.value.frame };
}

function leave(stop: Stop): void {
  behind.value = [...behind.value, stop].slice(-MAX_STOPS);
  ahead.value = [];
}

function arrive(stop: Stop): void {
  show(stop.captureId, stop.port);
  if (stop.filter !== filter.value) filterText.value = filter.value = stop.filter;
  showFrameTab();
  if (stop.frame === undefined) return;
  selectFrame(stop.frame);
  frameToReveal.value = stop.frame;
}
