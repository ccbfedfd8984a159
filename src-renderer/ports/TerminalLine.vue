<script setup lang="ts">
import { hexByte } from '../../src-shared/base/hex.ts';
import type { TerminalSnapshot } from '../../src-shared/status/snapshot.ts';
import UiMenu from '../ui/UiMenu.vue';
import { terminalMenu } from './menus.ts';
import { STATE_TONES } from './words.ts';

defineProps<{ terminal: TerminalSnapshot }>();
</script>

<template>
  <UiMenu :groups="terminalMenu(terminal)">
    <button type="button" class="terminal" :title="`ZLU ${terminal.config.zlu} · ${terminal.config.name}`">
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
