<script setup lang="ts">
import { computed } from 'vue';
import { PORTS_PER_CARD, portName } from '../../src-shared/config/model.ts';
import { captures, live } from '../state/engine.ts';
import { liveCapture } from '../state/place.ts';
import UiNotice from '../ui/UiNotice.vue';
import CaptureCard from './CaptureCard.vue';
import PortCard from './PortCard.vue';
import { beginSetup, setup } from './setup/setup.ts';
import SetupDialog from './setup/SetupDialog.vue';
import SourceCard from './SourceCard.vue';

const ports = computed(() => live.value?.mux?.ports ?? []);
const isEmulated = computed(() => ports.value.length > 0 && ports.value.every(({ emulated }) => emulated));
const others = computed(() => captures.value.filter(({ kind }) => kind !== 'live').reverse());
const problems = computed(() => [live.value?.problem, live.value?.recording?.problem].filter(Boolean));

const unused = computed(() => {
  const names = ports.value.map(({ config }) => config.name);
  const cards = new Set(names.map((name) => Number.parseInt(name)).filter(Number.isInteger));
  return (cards.size > 0 ? [...cards] : [0])
    .flatMap((card) => Array.from({ length: PORTS_PER_CARD }, (_, port) => portName(card, port)))
    .filter((name) => !names.includes(name));
});
</script>

<template>
  <nav aria-label="Ports and files">
    <template v-if="others.length > 0">
      <h2>Files and recordings</h2>
      <CaptureCard v-for="other in others" :key="other.id" :capture="other" />
    </template>
    <h2>
      {{ live?.demo ? 'Demo line' : 'Live line' }}
      <span v-if="isEmulated" class="tag" data-tone="warning">Emulated, no hardware</span>
    </h2>
    <UiNotice v-for="problem in problems" :key="problem" class="inset" tone="error">{{ problem }}</UiNotice>
    <p v-if="!live?.mux" class="inset muted">No line is running. Set up a port, or open a configuration or the demo.</p>
    <SourceCard v-if="liveCapture" :capture-id="liveCapture.id">
      <template #name><strong>All ports</strong></template>
      <template #aside>{{ liveCapture.lastFrame.toLocaleString('en-US') }}</template>
    </SourceCard>
    <PortCard v-for="port in ports" :key="port.config.name" :port="port" />
    <ul>
      <li v-for="name in unused" :key="name" class="muted">
        <strong>{{ name }}</strong> Not in use
        <button type="button" class="link" :aria-label="`Set up port ${name}`" @click="beginSetup(name)">
          Set up…
        </button>
      </li>
    </ul>
    <SetupDialog v-if="setup.form" v-model="setup.form" />
  </nav>
</template>

<style scoped>
nav {
  height: 100%;
  overflow-y: auto;
  background: var(--surface-panel);
}

h2 {
  display: flex;
  align-items: center;
  justify-content: space-between;
  height: 35px;
  padding: 0 var(--gutter);
  border-bottom: 1px solid var(--border);
  color: var(--text-muted);
  font-size: var(--text-small);
  white-space: nowrap;
}

.tag {
  padding: 1px 7px;
  border-radius: 9px;
  background: var(--tone-surface);
  font-size: 11px;
  font-weight: 500;
}

.inset {
  margin: var(--gutter);
}

li {
  display: flex;
  gap: 8px;
  padding: 6px var(--gutter);
  border-bottom: 1px solid var(--border);
}

li strong {
  font-variant-numeric: tabular-nums;
}

li button {
  margin: -6px -6px -6px auto;
  padding: 6px;
}
</style>
