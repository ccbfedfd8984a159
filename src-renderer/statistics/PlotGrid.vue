<script setup lang="ts">
import { computed, ref } from 'vue';
import { type Figures, MAX_PLOTTED, type Party } from '../../src-shared/api/analysis.ts';
import { formatDuration } from '../../src-shared/base/text.ts';
import { partyLabel, scope, showsManyPorts, terminalName } from '../state/analysis.ts';
import { api, live } from '../state/engine.ts';
import { goToFrame } from '../state/navigation.ts';
import { attempt } from '../state/notices.ts';
import { capture } from '../state/place.ts';
import PenSample from './PenSample.vue';
import { type Measure, MEASURES, timeLabel } from './plots.ts';
import TimePlot from './TimePlot.vue';

const { figures } = defineProps<{ figures: Figures }>();
const emit = defineEmits<{ plot: [keys: string[]] }>();

const step = ref<number>();
const plotted = computed(() => figures.parties.filter(({ series }) => series));
const pens = computed(() => new Map(plotted.value.map(({ key }, pen) => [key, pen])));
/** As in the trace, from the capture's first frame. */
const timesS = computed(() => {
  const { start, stepS, steps } = figures.timeline;
  const offsetS = Math.max(0, start - (capture.value?.startUs ?? Infinity) / 1e6);
  return Array.from({ length: steps }, (_, index) => offsetS + index * stepS);
});
const shortLabel = (party: Party): string =>
  party.address !== undefined ? partyLabel(party) : showsManyPorts.value ? party.port : 'All';
const plots = computed(() => {
  const isGrowing = capture.value?.kind === 'live' && live.value?.recording?.active;
  return MEASURES.filter(({ key }) => plotted.value.some(({ series }) => series![key])).map((measure) => ({
    measure,
    lines: plotted.value.map((party) => {
      const values = party.series![measure.key] ?? timesS.value.map(() => null);
      return {
        label: shortLabel(party),
        values: isGrowing && measure.isRate ? [...values.slice(0, -1), null] : values,
      };
    }),
  }));
});

/** With no room for another line, the last one makes way. */
function toggle(key: string): void {
  const others = [...pens.value.keys()].filter((other) => other !== key);
  if (!pens.value.has(key)) emit('plot', [...others.slice(0, MAX_PLOTTED - 1), key]);
  else if (others.length > 0) emit('plot', others);
}

function goToStep(index: number, { key }: Measure): Promise<void> {
  const { start, stepS } = figures.timeline;
  const timeUs = Math.round(1e6 * (start + index * stepS));
  return attempt('go to that time', async () => {
    const troubleByUs = key === 'errors' ? timeUs + 1e6 * stepS : undefined;
    const frame = await api().analysis.frameAt(scope.value!, { timeUs, troubleByUs });
    if (frame !== undefined) await goToFrame(frame);
  });
}
</script>

<template>
  <section aria-label="Plots">
    <div class="legend" role="group" aria-label="Lines to plot">
      <button
        v-for="party in figures.parties"
        :key="party.key"
        type="button"
        :aria-pressed="pens.has(party.key)"
        :title="terminalName(party)"
        @click="toggle(party.key)"
      >
        <PenSample v-if="pens.has(party.key)" :pen="pens.get(party.key)!" />{{ partyLabel(party) }}
      </button>
      <strong v-if="step !== undefined && step < timesS.length" class="hint">At {{ timeLabel(timesS[step]!) }}</strong>
      <span v-else class="hint muted">
        <template v-if="figures.parties.length > MAX_PLOTTED">Choose up to {{ MAX_PLOTTED }}.</template>
        Each step is {{ formatDuration(1000 * figures.timeline.stepS) }}. Click a plot to see its frames.
      </span>
    </div>
    <div class="plots">
      <TimePlot
        v-for="{ measure, lines } in plots"
        :key="measure.key"
        v-model:step="step"
        v-bind="{ measure, lines, timesS }"
        @choose="goToStep($event, measure)"
      />
    </div>
  </section>
</template>

<style scoped>
section {
  padding: 8px var(--gutter) 0;
}

.legend {
  display: flex;
  flex-wrap: wrap;
  gap: 4px;
  align-items: center;
  max-height: 84px;
  overflow-y: auto;
  font-size: var(--text-small);
}

button {
  display: flex;
  gap: 6px;
  align-items: center;
  height: 24px;
  padding: 0 8px;
  border: 1px solid var(--border);
  border-radius: var(--radius);
  color: var(--text-muted);
}

button:hover {
  background: var(--surface-hover);
}

[aria-pressed='true'] {
  border-color: var(--border-strong);
  background: var(--surface-raised);
  color: var(--text);
}

/* One width for both texts, so that the plots do not move under the mouse. */
.hint {
  flex: 1 1 380px;
  text-align: right;
}

.plots {
  display: grid;
  grid-auto-rows: clamp(120px, 31cqh, 260px);
  grid-template-columns: 1fr 1fr;
  gap: 2px 16px;
  margin-top: 8px;
}

.plots > :last-child:nth-child(odd) {
  grid-column: 1 / -1;
}
</style>
