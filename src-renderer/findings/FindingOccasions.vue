<script setup lang="ts">
// The findings of one group, a page at a time.
import { computed, ref } from 'vue';
import type { FindingGroup } from '../../src-shared/api/analysis.ts';
import { useAnalysis } from '../state/analysis.ts';
import { api } from '../state/engine.ts';
import UiButton from '../ui/UiButton.vue';
import FrameLinks from './FrameLinks.vue';

const PAGE_SIZE = 20;

const { group } = defineProps<{ group: FindingGroup }>();
const wantedFirst = ref(0);
const lastFirst = computed(() => Math.floor((group.occasions - 1) / PAGE_SIZE) * PAGE_SIZE);
const first = computed(() => Math.max(0, Math.min(wantedFirst.value, lastFirst.value)));
const { answer } = useAnalysis(
  (scope) => api().analysis.occasions(scope, group.key, first.value, PAGE_SIZE),
  () => first.value,
);

const turns = computed(() => ({
  Oldest: 0,
  Earlier: Math.max(0, first.value - PAGE_SIZE),
  Later: Math.min(lastFirst.value, first.value + PAGE_SIZE),
  Newest: lastFirst.value,
}));
const extent = computed(() => {
  const numbers = [first.value + 1, Math.min(group.occasions, first.value + PAGE_SIZE), group.occasions];
  const [from, to, all] = numbers.map((number) => number.toLocaleString('en-US'));
  return `${from}–${to} of ${all}`;
});
</script>

<template>
  <div class="occasions">
    <p v-if="lastFirst > 0" class="pages">
      <UiButton v-for="(to, label) in turns" :key="label" :aria-disabled="to === first" @click="wantedFirst = to">
        {{ label }}
      </UiButton>
      <span class="muted">{{ extent }}</span>
    </p>
    <ul aria-label="Occasions">
      <li v-for="(finding, index) in answer" :key="index">
        <FrameLinks :first="finding.first" :last="finding.last" />
        <span>{{ finding.message }}</span>
      </li>
    </ul>
  </div>
</template>

<style scoped>
.occasions {
  margin: 4px 0;
  padding-left: 10px;
  border-left: 2px solid var(--border-strong);
}

.pages {
  display: flex;
  gap: 6px;
  align-items: center;
  margin-bottom: 4px;
  --control-height: 24px;
}

[aria-disabled='true'] {
  opacity: 0.5;
}

ul {
  display: grid;
  grid-template-columns: max-content 1fr;
  gap: 4px 16px;
}

li {
  display: grid;
  grid-column: 1 / -1;
  grid-template-columns: subgrid;
}
</style>
