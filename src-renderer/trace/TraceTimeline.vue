<script setup lang="ts">
// Traffic and findings over the whole capture, with a box round what the trace shows.
import { computed, useTemplateRef } from 'vue';
import { MAX_TIMELINE_BUCKETS, type TraceRow } from '../../src-shared/api/trace.ts';
import { formatDuration } from '../../src-shared/base/text.ts';
import type { Severity } from '../../src-shared/decode/findings.ts';
import { api } from '../state/engine.ts';
import { goToFrame } from '../state/navigation.ts';
import { capture, place, view } from '../state/place.ts';
import { useQuery } from '../state/query.ts';
import { useElementSize } from '../ui/element-size.ts';

const BUCKET_PX = 6;
const BASE_PX = 44;
const TALLEST_BAR_PX = 30;
const REST_MS = 300;
/** Each severity has a shape of its own. */
const MARKS: Record<Severity, string> = {
  error: 'm0 -4l4 4l-4 4l-4 -4z',
  warning: 'm0 -3.5l3.5 6.5h-7z',
  note: 'm-2 -2h4v4h-4z',
};

const { onScreen } = defineProps<{ onScreen: TraceRow[] }>();
const size = useElementSize(useTemplateRef('strip'));

const { result } = useQuery({
  question() {
    const count = Math.min(MAX_TIMELINE_BUCKETS, Math.floor(size.width / BUCKET_PX));
    return view.value && count > 0 ? { view: view.value, count, revision: capture.value?.revision } : undefined;
  },
  ask: (asked) => api().trace.timeline(asked.view, asked.count),
  unfinished: (answer) => answer.building !== undefined,
  restMs: REST_MS,
});

const timeline = computed(() => result.value?.answer ?? { startUs: 0, endUs: 0, buckets: [] });
const spanUs = computed(() => timeline.value.endUs - timeline.value.startUs);
const stepPx = computed(() => size.width / timeline.value.buckets.length);

function bars(count: 'frames' | 'busy'): string {
  const { buckets } = timeline.value;
  const most = Math.max(...buckets.map(({ frames }) => frames));
  const bar = (value: number, index: number): string =>
    value > 0 ? `M${(index + 0.5) * stepPx.value} ${BASE_PX}v${-Math.max(2, (TALLEST_BAR_PX * value) / most)}` : '';
  return buckets.map((bucket, index) => bar(bucket[count], index)).join('');
}

function marks(severity: Severity): string {
  return timeline.value.buckets
    .map((bucket, index) =>
      bucket.severity === severity ? `M${(index + 0.5) * stepPx.value} 7${MARKS[severity]}` : '',
    )
    .join('');
}

const box = computed(() => {
  const [first, last] = [onScreen[0], onScreen.at(-1)];
  if (!first || !last || spanUs.value <= 0) return undefined;
  const xOf = (timeUs: number): number => (size.width * (timeUs - timeline.value.startUs)) / spanUs.value;
  const x = Math.max(0, Math.min(size.width - BUCKET_PX, xOf(first.timeUs)));
  const endX = last.kind === 'idle' && last.last === capture.value?.lastFrame ? size.width : xOf(last.timeUs);
  return { x, width: Math.max(BUCKET_PX, Math.min(size.width, endX) - x) };
});

/** To the nearest frame. A mark is wider than its bucket, so a finding next door counts as nearer. */
function jump(event: MouseEvent): void {
  const at = (event.clientX - (event.currentTarget as Element).getBoundingClientRect().left) / stepPx.value - 0.5;
  const [nearest] = timeline.value.buckets
    .map(({ frame, severity }, index) => ({ frame, distance: Math.abs(index - at) - (severity ? 1 : 0) }))
    .filter(({ frame }) => frame !== undefined)
    .sort((a, b) => a.distance - b.distance);
  if (nearest) void goToFrame(nearest.frame!, { keepFolded: true });
}

function stepToMark(forward: boolean): void {
  const marked = timeline.value.buckets.filter(({ severity }) => severity).map(({ frame }) => frame!);
  const from = place.value.frame;
  const next = forward ? marked.find((n) => n > (from ?? 0)) : marked.findLast((n) => n < (from ?? Infinity));
  if (next !== undefined) void goToFrame(next, { keepFolded: true });
}
</script>

<template>
  <div
    class="timeline"
    role="group"
    tabindex="0"
    aria-label="Timeline. The left and right arrow keys go from finding to finding."
    :title="`${formatDuration(spanUs / 1000)} of traffic. Click to go there.`"
    @keydown.left.exact="stepToMark(false)"
    @keydown.right.exact="stepToMark(true)"
  >
    <div ref="strip" @click="jump">
      <svg aria-hidden="true">
        <rect v-if="box" v-bind="box" y="1" :height="BASE_PX" rx="2" />
        <path class="bars idle" :d="bars('frames')" />
        <path class="bars" :d="bars('busy')" />
        <path v-for="(_, severity) in MARKS" :key="severity" :data-tone="severity" :d="marks(severity)" />
      </svg>
    </div>
  </div>
</template>

<style scoped>
.timeline {
  padding: 3px 6px 2px;
  border-bottom: 1px solid var(--border);
  cursor: pointer;
}

svg {
  display: block;
  width: 100%;
  height: 46px;
  overflow: visible;
  fill: currentColor;
}

rect {
  fill: var(--accent);
  fill-opacity: 0.12;
  stroke: var(--accent);
  stroke-opacity: 0.7;
}

.bars {
  stroke: var(--plot);
  stroke-width: 4;
}

.idle {
  opacity: 0.45;
}
</style>
