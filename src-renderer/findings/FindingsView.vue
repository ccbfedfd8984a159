<script setup lang="ts">
import { computed, ref } from 'vue';
import { MAX_FINDING_GROUPS } from '../../src-shared/api/analysis.ts';
import { counted } from '../../src-shared/base/text.ts';
import { useAnalysis } from '../state/analysis.ts';
import { api } from '../state/engine.ts';
import { capture, place, show } from '../state/place.ts';
import { resumable } from '../state/remembered.ts';
import EmptyState from '../ui/EmptyState.vue';
import UiButton from '../ui/UiButton.vue';
import UiIcon from '../ui/UiIcon.vue';
import FindingCard from './FindingCard.vue';

const GROUPS_AT_A_TIME = 50;

const wantedCount = ref(GROUPS_AT_A_TIME);
const openKey = resumable('findings.open', '');
const { answer, problem } = useAnalysis(
  async (scope) => {
    const { analysis } = api();
    const [summary, everywhere, stations] = await Promise.all([
      analysis.findings(scope, wantedCount.value),
      analysis.findings({ captureId: scope.captureId }, 0),
      analysis.stations(scope),
    ]);
    const elsewhere = (['error', 'warning'] as const).flatMap((severity) => {
      const count = everywhere.totals[severity] - summary.totals[severity];
      return count > 0 ? [counted(count, severity)] : [];
    });
    return { ...summary, elsewhere: elsewhere.join(' and '), stationCount: stations.length };
  },
  () => wantedCount.value,
);

const where = computed(() => (place.value.port === undefined ? 'in this capture' : `on port ${place.value.port}`));
const extent = computed(() => {
  if (capture.value?.problem) return ', as far as it could be read';
  return capture.value?.kind === 'live' ? ' so far' : '';
});
const unlisted = computed(() => (answer.value ? answer.value.groupCount - answer.value.groups.length : 0));
const isHealthy = computed(() => {
  const { totals, stationCount } = answer.value ?? {};
  return Boolean(stationCount) && totals!.error + totals!.warning === 0 && capture.value?.loading === undefined;
});
</script>

<template>
  <EmptyState
    v-if="!capture"
    title="Nothing to check"
    advice="Open a capture or run a line. Whatever is wrong with it is listed here."
  />
  <EmptyState v-else-if="problem" title="The findings cannot be shown" :advice="problem" />
  <div v-else-if="answer" class="findings">
    <p v-if="capture.loading !== undefined" class="remark muted">
      Still reading the capture. Findings appear as they are found.
    </p>
    <p v-else-if="isHealthy" class="remark" data-tone="good">
      <UiIcon name="good" /> <strong>Nothing wrong {{ where }}{{ extent }}.</strong>
      <span class="muted">
        No damaged frame, missed answer, retransmission or protocol error at
        {{ counted(answer.stationCount, 'station') }}.
      </span>
    </p>
    <p v-else-if="answer.groupCount === 0" class="remark muted">
      No station has been heard {{ where }}, so there is nothing to judge. If you expect traffic, check that the port is
      enabled, and its cable, rate and encoding.
    </p>
    <ul v-if="answer.groups.length > 0" aria-label="Findings">
      <FindingCard
        v-for="group in answer.groups"
        :key="`${capture.id} ${group.key}`"
        :group="group"
        :open="openKey === group.key"
        @update:open="openKey = $event ? group.key : ''"
      />
    </ul>
    <p v-if="unlisted > 0" class="remark muted">
      {{ counted(unlisted, 'more group') }}, none worse than these.
      <UiButton v-if="wantedCount < MAX_FINDING_GROUPS" @click="wantedCount += GROUPS_AT_A_TIME">Show more</UiButton>
      <template v-else>Choose one port, or export the report, to see the rest.</template>
    </p>
    <p v-if="answer.elsewhere" class="remark muted">
      Other ports have {{ answer.elsewhere }}.
      <button type="button" class="link" @click="show(capture.id)">Show all ports</button>
    </p>
  </div>
</template>

<style scoped>
.findings {
  position: relative;
  height: 100%;
  overflow: hidden auto;
}

.remark {
  display: flex;
  flex-wrap: wrap;
  gap: 0 8px;
  align-items: center;
  padding: 10px var(--gutter);
}
</style>
