<script setup lang="ts">
import { computed } from 'vue';
import { counted } from '../../../src-shared/base/text.ts';
import { formatFault } from '../../../src-shared/tester/fault-text.ts';
import { api } from '../../state/engine.ts';
import { setFilter } from '../../state/navigation.ts';
import { attempt } from '../../state/notices.ts';
import { liveCapture, mainTab, show } from '../../state/place.ts';
import EmptyState from '../../ui/EmptyState.vue';
import UiButton from '../../ui/UiButton.vue';
import { port, ports } from '../bench.ts';
import { KINDS } from './kinds.ts';

/** Of every port, so that none is forgotten. */
const faults = computed(() => ports.value.flatMap(({ name, faults }) => faults.map((fault) => ({ name, ...fault }))));

function clear(names: string[], id?: number): Promise<void> {
  return attempt('clear the fault', () =>
    Promise.all([...new Set(names)].map((name) => api().tests.clearFaults(name, { id }))),
  );
}

function showHits(): void {
  setFilter('injected');
  show(liveCapture.value!.id, port.value?.name);
  mainTab.value = 'trace';
}
</script>

<template>
  <EmptyState
    v-if="faults.length === 0"
    title="No fault is in force"
    advice="Inject one while the link runs, and watch how the device recovers. A fault leaves this list when it is spent, and every frame that it hit is marked in the trace."
  >
    <UiButton v-if="liveCapture" @click="showHits">Show the frames hit</UiButton>
  </EmptyState>
  <template v-else>
    <div class="line">
      <h2>{{ counted(faults.length, 'fault') }} in force</h2>
      <UiButton v-if="liveCapture" @click="showHits">Show the frames hit</UiButton>
      <UiButton @click="clear(faults.map(({ name }) => name))">Clear all</UiButton>
    </div>
    <ul aria-label="Faults in force">
      <li v-for="{ name, id, fault, hits } in faults" :key="`${name} ${id}`" class="line">
        <div>
          <p>
            <strong>{{ KINDS[fault.kind].label }}</strong> on port {{ name }}
          </p>
          <p class="mono muted">{{ formatFault(fault) }}</p>
        </div>
        <span class="hits">{{ counted(hits, 'hit') }}</span>
        <UiButton :aria-label="`Clear fault ${id} on port ${name}`" @click="clear([name], id)">Clear</UiButton>
      </li>
    </ul>
  </template>
</template>

<style scoped>
.line {
  display: flex;
  gap: 10px;
  align-items: center;
  min-height: 44px;
  padding: 6px var(--gutter);
  border-bottom: 1px solid var(--border);
}

.line > :first-child {
  flex: 1;
  min-width: 0;
  overflow-wrap: anywhere;
}

.hits {
  font-variant-numeric: tabular-nums;
}
</style>
