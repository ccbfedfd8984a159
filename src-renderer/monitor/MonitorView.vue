<script setup lang="ts">
// zmntr's tables, live.
import { computed } from 'vue';
import { api, live } from '../state/engine.ts';
import { attempt } from '../state/notices.ts';
import EmptyState from '../ui/EmptyState.vue';
import UiButton from '../ui/UiButton.vue';
import UiTable from '../ui/UiTable.vue';
import { PORT_COLUMNS, terminalColumns } from './columns.ts';

const mux = computed(() => live.value?.mux);

function resetCounters(): void {
  void attempt('reset the counters', () => api().live.resetCounters({}));
}
</script>

<template>
  <div v-if="mux" class="monitor">
    <template v-if="mux.terminals.length > 0">
      <div class="heading">
        <h2>
          Terminals <span class="muted">· {{ live?.title }}</span>
        </h2>
        <UiButton @click="resetCounters">Reset counters</UiButton>
      </div>
      <UiTable
        label="Terminals"
        :columns="terminalColumns(mux.terminals)"
        :rows="mux.terminals"
        :row-key="({ config }) => config.zlu"
      />
    </template>
    <div class="heading"><h2>Ports</h2></div>
    <UiTable label="Ports" :columns="PORT_COLUMNS" :rows="mux.ports" :row-key="({ config }) => config.name" />
  </div>
  <EmptyState v-else title="No line is running" advice="Open a configuration or the demo to see its counters here." />
</template>

<style scoped>
.monitor {
  height: 100%;
  padding-bottom: var(--gutter);
  overflow: auto;
}

.heading {
  display: flex;
  align-items: center;
  justify-content: space-between;
  height: 40px;
  margin-top: 4px;
  padding: 0 var(--gutter);
}

h2 span {
  font-weight: 400;
}
</style>
