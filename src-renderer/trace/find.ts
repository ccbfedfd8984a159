// Find, and the next finding. The engine looks through a stretch for each call, for as long as this goes on asking.
import { shallowRef, watch } from 'vue';
import type { Search, SearchStep, SEARCH_KINDS, TraceView } from '../../src-shared/api/trace.ts';
import { messageOf } from '../../src-shared/base/user-error.ts';
import { focusOn } from '../shell/panes.ts';
import { api } from '../state/engine.ts';
import { goToFrame, showFrameTab } from '../state/navigation.ts';
import { capture, place, view } from '../state/place.ts';
import { remembered, resumable } from '../state/remembered.ts';
import type { Tone } from '../theme/theme.ts';
import { wholePercent } from '../ui/percent.ts';

/** Which of the two is open above the trace, if any. */
export const bar = resumable<'find' | 'go' | ''>('trace-bar', '');
export const findBy = remembered<(typeof SEARCH_KINDS)[number]>('find-by', 'text');
export const findText = resumable('find-text', '');
export const searchStatus = shallowRef<{ text: string; tone?: Tone; isRunning?: boolean }>();
/** What the last search matched, for the detail to mark. */
export const foundBytes = shallowRef<{ captureId: number; frame: number; range: [number, number] }>();

/** Counts searches. One that is no longer the latest stops. */
let latest = 0;

export function openBar(which: 'find' | 'go'): void {
  if (!capture.value) return;
  showFrameTab();
  bar.value = which;
  void focusOn('trace-bar-entry');
}

export function closeBar(): void {
  cancelSearch();
  bar.value = '';
  foundBytes.value = undefined;
  void focusOn('trace-rows');
}

export function cancelSearch(): void {
  latest++;
  searchStatus.value = undefined;
}

export function findAgain(forward: boolean): void {
  if (findText.value.trim()) void seek({ by: findBy.value, text: findText.value }, forward);
  else openBar('find');
}

export function findFinding(forward: boolean): void {
  void seek({ by: 'finding' }, forward);
}

/** From beside the selection to one end, and then round from the other. */
function stretches(forward: boolean, first: number, last: number): { from: number; to: number }[] {
  const { frame, foldEnd, event } = place.value;
  const lastBehind = frame === undefined ? (event?.n ?? (forward ? 0 : last)) : frame - (forward && !foldEnd ? 0 : 1);
  const [before, after] = [
    { from: first, to: Math.min(last, lastBehind) },
    { from: Math.max(first, lastBehind + 1), to: last },
  ];
  return (forward ? [after, before] : [before, after])
    .filter(({ from, to }) => from <= to)
    .map(({ from, to }) => (forward ? { from, to } : { from: to, to: from }));
}

async function seek(search: Search, forward: boolean): Promise<void> {
  if (!view.value || !capture.value) return;
  const [mine, asked, start] = [++latest, view.value, place.value.frame];
  const { firstFrame, lastFrame } = capture.value;
  let searched = 0;
  showFrameTab();
  try {
    for (const { from, to } of stretches(forward, firstFrame, lastFrame)) {
      for (let next: number | undefined = from; next !== undefined;) {
        const step: SearchStep = await api().trace.search(asked, search, { from: next, to });
        if (mine !== latest) return;
        if (step.found !== undefined) return await arrive(asked, step.found, step.bytes, forward, start);
        next = step.next;
        const done = (searched + Math.abs((next ?? to) - from)) / (lastFrame - firstFrame + 1);
        if (next) searchStatus.value = { text: `Searching, ${wholePercent(done)}`, isRunning: true };
      }
      searched += Math.abs(to - from) + 1;
    }
    const among = asked.filter ? ' that pass the filter' : asked.port ? ` of port ${asked.port}` : '';
    searchStatus.value = {
      text: `No ${search.by === 'finding' ? 'finding' : 'match'} in the frames${among}`,
      tone: 'note',
    };
  } catch (error) {
    if (mine === latest) searchStatus.value = { text: messageOf(error), tone: 'error' };
  }
}

async function arrive(
  { captureId }: TraceView,
  frame: number,
  range: SearchStep['bytes'],
  forward: boolean,
  start: number | undefined,
): Promise<void> {
  foundBytes.value = range && { captureId, frame, range };
  await goToFrame(frame);
  const hasWrapped = start !== undefined && (forward ? frame < start : frame > start);
  const remark = hasWrapped ? `, after going round from the ${forward ? 'start' : 'end'}` : '';
  searchStatus.value = hasWrapped || bar.value === 'find' ? { text: `Found in frame ${frame}${remark}` } : undefined;
}

watch(
  () => JSON.stringify([view.value?.captureId, view.value?.port, view.value?.filter, findBy.value, findText.value]),
  cancelSearch,
);
// A user who has moved on is not pulled away by a search that ends later.
watch(() => place.value.frame, cancelSearch, { flush: 'sync' });
