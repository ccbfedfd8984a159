<script setup lang="ts">
import { computed } from 'vue';
import { hexByte } from '../../src-shared/base/hex.ts';
import { TERMINAL_REQUESTS, type TerminalRequest, type TerminalSnapshot } from '../../src-shared/status/snapshot.ts';
import { api } from '../state/engine.ts';
import { attempt } from '../state/notices.ts';
import UiMenu from '../ui/UiMenu.vue';
import { STATE_TONES } from './words.ts';

const REQUESTS: Record<TerminalRequest, { label: string; hint: string }> = {
  enable: { label: 'Enable', hint: 'Bring the link up' },
  disable: { label: 'Disable', hint: 'Take the link down' },
  activate: { label: 'Activate', hint: 'Accept messages again' },
  deactivate: { label: 'Deactivate', hint: 'Answer RNR, but keep sending' },
};

const { terminal } = defineProps<{ terminal: TerminalSnapshot }>();

const menu = computed(() => {
  const { zlu, name } = terminal.config;
  const items = TERMINAL_REQUESTS.map((request) => ({
    ...REQUESTS[request],
    run: () => attempt(`${request} ZLU ${zlu}`, () => api().live.request(zlu, request)),
  }));
  return [{ heading: `ZLU ${zlu} · ${name}`, items }];
});
</script>

<template>
  <UiMenu :groups="menu">
    <button type="button" class="terminal">
      <span class="lamp" :data-tone="STATE_TONES[terminal.state]" />
      <span class="mono">{{ hexByte(terminal.config.station.address) }}</span>
      <span class="name truncated">{{ terminal.config.name }}</span>
      <span :data-tone="STATE_TONES[terminal.state]">{{ terminal.state }}</span>
    </button>
  </UiMenu>
</template>

<style scoped>
.terminal {
  position: relative;
  display: flex;
  gap: 8px;
  align-items: center;
  width: calc(100% + 12px);
  height: var(--row-height);
  margin: 0 -6px;
  padding: 0 6px;
  border-radius: 4px;
  white-space: nowrap;
}

.terminal:is(:hover, [aria-expanded='true']) {
  background: var(--surface-selected);
}

.lamp {
  flex: none;
  width: 7px;
  height: 7px;
  border-radius: 50%;
  background: var(--tone);
}

.name {
  flex: 1;
}
</style>
