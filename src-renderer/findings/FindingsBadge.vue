<script setup lang="ts">
import { computed } from 'vue';
import { counted } from '../../src-shared/base/text.ts';
import { useAnalysis } from '../state/analysis.ts';
import { api } from '../state/engine.ts';
import UiIcon from '../ui/UiIcon.vue';

const { answer } = useAnalysis((scope) => api().analysis.findings(scope, 0));
const counts = computed(() =>
  (['error', 'warning'] as const)
    .map((severity) => ({ severity, count: answer.value?.totals[severity] ?? 0 }))
    .filter(({ count }) => count > 0),
);
</script>

<template>
  <span v-for="{ severity, count } in counts" :key="severity" class="count" :data-tone="severity">
    <span aria-hidden="true" :title="counted(count, severity)">
      <UiIcon :name="severity" /> {{ count.toLocaleString('en-US') }}
    </span>
    <span class="for-screen-readers">{{ counted(count, severity) }}</span>
  </span>
</template>

<style scoped>
.count {
  margin-left: 6px;
  font-variant-numeric: tabular-nums;
  font-weight: 600;
}
</style>
