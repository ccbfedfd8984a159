<script setup lang="ts">
import { computed } from 'vue';
import type { PortSnapshot } from '../../src-shared/status/snapshot.ts';
import { live } from '../state/engine.ts';
import { liveCapture } from '../state/place.ts';
import UiIcon from '../ui/UiIcon.vue';
import LoadSparkline from './LoadSparkline.vue';
import SignalLamps from './SignalLamps.vue';
import SourceCard from './SourceCard.vue';
import TerminalLine from './TerminalLine.vue';
import { ROLE_NAMES } from './words.ts';

const { port } = defineProps<{ port: PortSnapshot }>();
const terminals = computed(() => live.value?.mux?.terminals.filter(({ config }) => config.port === port.config.name));
</script>

<template>
  <SourceCard :capture-id="liveCapture?.id" :port="port.config.name">
    <template #name>
      <strong>{{ port.config.name }}</strong> {{ ROLE_NAMES[port.role] }}
    </template>
    <template #aside><LoadSparkline :load="port.load" /></template>
    <p class="muted">{{ port.description }}</p>
    <p v-if="port.unavailable" data-tone="error"><UiIcon name="error" /> {{ port.unavailable }}</p>
    <SignalLamps :signals="port.signals" />
    <div v-if="terminals?.length">
      <TerminalLine v-for="terminal in terminals" :key="terminal.config.zlu" :terminal="terminal" />
    </div>
  </SourceCard>
</template>

<style scoped>
strong {
  margin-right: 5px;
}

p {
  overflow-wrap: anywhere;
}
</style>
