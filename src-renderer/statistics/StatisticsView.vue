<script setup lang="ts">
import { computed } from 'vue';
import { counted } from '../../src-shared/base/text.ts';
import { showsManyPorts, useAnalysis } from '../state/analysis.ts';
import { api } from '../state/engine.ts';
import { capture } from '../state/place.ts';
import { resumable } from '../state/remembered.ts';
import EmptyState from '../ui/EmptyState.vue';
import UiNotice from '../ui/UiNotice.vue';
import UiTable from '../ui/UiTable.vue';
import { tablesFor } from './figures.ts';
import PlotGrid from './PlotGrid.vue';

const plotted = resumable<string[]>('statistics.plotted', []);
const { answer: figures, problem } = useAnalysis(
  (scope) => api().analysis.figures(scope, [...plotted.value]),
  () => plotted.value,
);

const hasTimes = computed(() => Boolean(figures.value?.durationS));
const tables = computed(() => tablesFor(figures.value?.parties ?? [], hasTimes.value));

const gaps = computed(() => {
  const { parties = [], timeline, omitted, lost, discarded } = figures.value ?? {};
  const unrated = parties.filter(({ address, rateBps }) => address === undefined && rateBps === undefined);
  const rateOf = showsManyPorts.value ? unrated.map(({ port }) => `port ${port}`).join(' or ') : 'the line';
  return [
    !hasTimes.value &&
      'No time passes between these frames, so there are no plots, and no utilisation, goodput, response time or poll cycle. A log with a time on each line gives them.',
    hasTimes.value && timeline!.steps < 2 && 'The capture is too short to plot.',
    hasTimes.value &&
      unrated.length > 0 &&
      `The capture does not give the rate of ${rateOf}, so its utilisation is not known.`,
    lost && `The figures leave out ${counted(lost, 'frame')} that the capture lost.`,
    discarded && `The error rate includes ${counted(discarded, 'damaged frame')} that the adapter discarded.`,
    omitted && `Only the totals of the ports count the quietest ${counted(omitted, 'station')}.`,
  ].filter(Boolean);
});
</script>

<template>
  <EmptyState v-if="!capture" title="Nothing to count" advice="Open a capture or run a line to see its figures." />
  <EmptyState v-else-if="problem" title="The statistics cannot be shown" :advice="problem" />
  <EmptyState
    v-else-if="figures?.parties.length === 0"
    title="No frames to count"
    advice="The figures appear with the first frame. Choose another port, or check that this one is enabled."
  />
  <div v-else-if="figures" class="statistics">
    <UiNotice v-if="gaps.length > 0" tone="note">{{ gaps.join(' ') }}</UiNotice>
    <PlotGrid v-if="hasTimes && figures.timeline.steps > 1" :figures="figures" @plot="plotted = $event" />
    <div class="tables">
      <section v-for="{ label, meaning, columns, isNarrow } in tables" :key="label" :class="{ narrow: isNarrow }">
        <h2>
          {{ label }} <span class="muted">{{ meaning }}</span>
        </h2>
        <UiTable :label="label" :columns="columns" :rows="figures.parties" :row-key="(party) => party.key" />
      </section>
    </div>
  </div>
</template>

<style scoped>
.statistics {
  container-type: size;
  height: 100%;
  overflow: hidden auto;
}

.tables {
  display: flex;
  flex-wrap: wrap;
  gap: 14px 0;
  padding: 10px 0;
}

section {
  flex: 1 1 100%;
  overflow-x: auto;
}

.narrow {
  flex-basis: 680px;
}

h2 {
  padding: 0 var(--gutter);
}

h2 span {
  margin-left: 4px;
  font-size: var(--text-small);
  font-weight: 400;
}
</style>
