<script setup lang="ts">
// One measure over time. To the keyboard and a screen reader it is a slider over the steps of time.
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { computed, shallowRef, useTemplateRef, watch } from 'vue';
import { useElementSize } from '../ui/element-size.ts';
import { UNKNOWN } from './figures.ts';
import { type Measure, plotOptions, timeLabel } from './plots.ts';

const PAGE_STEPS = 10;

const { measure, timesS, lines } = defineProps<{
  measure: Measure;
  timesS: number[];
  lines: { label: string; values: (number | null)[] }[];
}>();
/** The step under the cursor, which all the plots share. */
const step = defineModel<number | undefined>('step');
const emit = defineEmits<{ choose: [step: number] }>();

const host = useTemplateRef('host');
const size = useElementSize(host);
const plot = shallowRef<uPlot>();
const lineCount = computed(() => lines.length);
const options = computed(() => plotOptions(measure, lineCount.value));
const data = computed((): uPlot.AlignedData => [timesS, ...lines.map(({ values }) => values)]);
const lastStep = computed(() => timesS.length - 1);

const reading = computed(() => {
  const at = step.value;
  if (at === undefined || at > lastStep.value) return undefined;
  const values = lines.map(({ label, values }) => {
    const text = typeof values[at] === 'number' ? measure.format(values[at]) : UNKNOWN;
    return lines.length > 1 ? `${label}: ${text}` : text;
  });
  return values.join(' · ');
});
const peak = computed(() => {
  const values = lines.flatMap((line) => line.values.filter((value) => value !== null));
  if (values.length === 0) return 'Nothing to measure';
  return Math.max(...values) > 0 ? `Peak ${measure.format(Math.max(...values))}` : 'None';
});

watch([host, options], ([element], _, onCleanup) => {
  if (!element) return;
  const hooks = { draw: [() => queueMicrotask(placeCursor)] };
  const made = new uPlot({ ...options.value, ...size, hooks }, data.value, element);
  plot.value = made;
  onCleanup(() => made.destroy());
});
watch(size, () => plot.value?.setSize({ ...size }));
watch(data, () => plot.value?.setData(data.value), { flush: 'post' });
watch(step, placeCursor);

function placeCursor(): void {
  const timeS = timesS[step.value ?? -1];
  plot.value?.setCursor({ left: timeS === undefined ? -10 : plot.value.valToPos(timeS, 'x'), top: 0 });
}

function stepAt({ clientX }: MouseEvent): number {
  return plot.value!.posToIdx(clientX - plot.value!.over.getBoundingClientRect().left);
}

function onKey(event: KeyboardEvent): void {
  const from = step.value ?? 0;
  const moves = {
    ArrowLeft: -1,
    ArrowRight: 1,
    PageDown: -PAGE_STEPS,
    PageUp: PAGE_STEPS,
    Home: -Infinity,
    End: Infinity,
  };
  const by = moves[event.key as keyof typeof moves] as number | undefined;
  if (event.altKey || (by === undefined && event.key !== 'Enter')) return;
  event.preventDefault();
  if (by === undefined) emit('choose', from);
  else step.value = Math.max(0, Math.min(lastStep.value, from + by));
}
</script>

<template>
  <figure>
    <figcaption>
      <strong>{{ measure.title }}</strong> <span class="muted">{{ reading ?? peak }}</span>
    </figcaption>
    <div
      ref="host"
      class="plot"
      role="slider"
      tabindex="0"
      :aria-label="`${measure.title} over time`"
      aria-valuemin="0"
      :aria-valuemax="lastStep"
      :aria-valuenow="step ?? 0"
      :aria-valuetext="reading ? `At ${timeLabel(timesS[step!]!)}, ${reading}` : peak"
      @mousemove="step = stepAt($event)"
      @mouseleave="step = undefined"
      @blur="step = undefined"
      @click="emit('choose', stepAt($event))"
      @keydown="onKey"
    />
  </figure>
</template>

<style scoped>
figure {
  position: relative;
  margin: 0;
  padding-top: 20px;
}

/* A long reading runs on over the plot, so that nothing moves under the mouse. */
figcaption {
  position: absolute;
  inset: 0 0 auto;
  z-index: 1;
  background: var(--surface);
  pointer-events: none;
}

figcaption span {
  margin-left: 4px;
  font-size: var(--text-small);
  font-variant-numeric: tabular-nums;
}

.plot {
  height: 100%;
  overflow: hidden;
  cursor: pointer;
  contain: size;
}

/* The shared step alone moves the cursor. uPlot would follow the mouse, and swallow a click as the end of a drag. */
.plot :deep(.uplot) {
  pointer-events: none;
}

.plot :deep(.u-cursor-x) {
  border-right: 1px solid var(--text-muted);
}
</style>
