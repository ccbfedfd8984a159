<script setup lang="ts">
// zmntr's tables, live.
import { computed } from 'vue';
import { resetCounters } from '../ports/menus.ts';
import { live } from '../state/engine.ts';
import { resumable } from '../state/remembered.ts';
import EmptyState from '../ui/EmptyState.vue';
import UiButton from '../ui/UiButton.vue';
import UiSelect from '../ui/UiSelect.vue';
import UiTable from '../ui/UiTable.vue';
import { PORT_COLUMNS, terminalColumns } from './columns.ts';

const mux = computed(() => live.value?.mux);
const wantedPort = resumable('monitor.port', '');
const portChoices = computed(() => [
  { value: '', label: 'All ports' },
  ...(mux.value?.ports ?? []).flatMap(({ role, config: { name } }) =>
    role === 'monitor' ? [] : [{ value: name, label: name }],
  ),
]);
const port = computed({
  get: () => (portChoices.value.some(({ value }) => value === wantedPort.value) ? wantedPort.value : ''),
  set: (name) => (wantedPort.value = name),
});
const terminals = computed(
  () => mux.value?.terminals.filter(({ config }) => [config.port, ''].includes(port.value)) ?? [],
);
</script>

<template>
  <div v-if="mux?.ports.length" class="monitor">
    <div class="heading">
      <h2 class="truncated">
        Terminals <span class="muted">· {{ live?.title }}</span>
      </h2>
      <template v-if="terminals.length > 0">
        <UiSelect v-model="port" class="port" label="Show" :options="portChoices" />
        <UiButton title="Of the terminals shown" @click="resetCounters({ port: port || undefined })"
          >Reset counters</UiButton
        >
      </template>
    </div>
    <UiTable
      v-if="terminals.length > 0"
      label="Terminals"
      :columns="terminalColumns(terminals)"
      :rows="terminals"
      :row-key="({ config }) => config.zlu"
    />
    <p v-else class="muted">A monitor has no terminals. Set up a primary or a secondary to count its messages here.</p>
    <div class="heading"><h2>Ports</h2></div>
    <UiTable label="Ports" :columns="PORT_COLUMNS" :rows="mux.ports" :row-key="({ config }) => config.name" />
  </div>
  <EmptyState
    v-else
    title="No port is in use"
    advice="Set up a port on the left, or open a configuration or the demo."
  />
</template>

<style scoped>
.monitor {
  height: 100%;
  padding-bottom: var(--gutter);
  overflow: auto;
}

.heading {
  display: flex;
  gap: 8px;
  align-items: center;
  height: 40px;
  margin-top: 4px;
  padding: 0 var(--gutter);
}

h2 {
  flex: 1;
}

h2 span {
  font-weight: 400;
}

.heading .port {
  grid-template-columns: auto auto;
  gap: 8px;
  align-items: center;
}

.monitor > p {
  padding: 0 var(--gutter);
}
</style>
