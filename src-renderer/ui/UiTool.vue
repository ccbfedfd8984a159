<script setup lang="ts">
// A small flat button, for bars where a UiButton would be too heavy. With no text, give it a `label`.
import type { IconName } from './icons.ts';
import UiIcon from './UiIcon.vue';

defineProps<{ icon?: IconName; label?: string }>();
</script>

<template>
  <button type="button" class="tool muted" :aria-label="label"><UiIcon v-if="icon" :name="icon" /><slot /></button>
</template>

<style scoped>
.tool {
  display: inline-flex;
  flex: none;
  gap: 4px;
  align-items: center;
  height: 24px;
  padding: 0 6px;
  border-radius: 4px;
  font-size: var(--text-small);
  white-space: nowrap;
}

.tool:enabled:hover,
.tool[aria-expanded='true'] {
  background: var(--surface-hover);
  color: var(--text);
}

.tool:disabled {
  opacity: 0.4;
}
</style>
