<script setup lang="ts">
import { useTemplateRef } from 'vue';
import type { ConsoleKind } from '../../src-shared/api/consoles.ts';
import UiNotice from '../ui/UiNotice.vue';
import { useTerminal } from './terminal.ts';

const { kind } = defineProps<{ kind: ConsoleKind }>();
const problem = useTerminal(kind, useTemplateRef('host'));
</script>

<template>
  <div class="console">
    <UiNotice v-if="problem" tone="error">{{ problem }}</UiNotice>
    <div ref="host" class="host" />
  </div>
</template>

<style scoped>
.console {
  display: flex;
  flex-direction: column;
  height: 100%;
  padding: 6px 0 4px 14px;
}

.host {
  flex: 1;
  min-height: 0;
  overflow: hidden;
}

.host :deep(.xterm .xterm-viewport) {
  overflow: hidden;
  background: none;
}

/* Dimming by opacity would be too faint to read. */
.host :deep(.xterm-dim) {
  color: var(--text-muted) !important;
}
</style>
