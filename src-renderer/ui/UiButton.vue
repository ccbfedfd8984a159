<script setup lang="ts">
import UiIcon from './UiIcon.vue';

/** With `pressed`, the button is a switch and shows a tick box. */
const { pressed = undefined } = defineProps<{ pressed?: boolean; primary?: boolean }>();
</script>

<template>
  <button type="button" class="button" :class="{ primary }" :aria-pressed="pressed">
    <span v-if="pressed !== undefined" class="box"><UiIcon v-if="pressed" name="check" /></span>
    <slot />
  </button>
</template>

<style scoped>
.button {
  display: inline-flex;
  flex: none;
  gap: 6px;
  align-items: center;
  height: var(--control-height);
  padding: 0 11px;
  border: 1px solid var(--border-strong);
  border-radius: var(--radius);
  background: var(--surface-raised);
  color: var(--text);
  white-space: nowrap;
}

.button:enabled:hover,
.button[aria-expanded='true'] {
  background: var(--surface-hover);
}

.button:disabled {
  opacity: 0.5;
}

.primary {
  border-color: var(--accent);
  background: var(--surface-selected);
}

.box {
  display: flex;
  width: 14px;
  height: 14px;
  border-radius: 3px;
  box-shadow: inset 0 0 0 1px var(--text-muted);
}

[aria-pressed='true'] .box {
  background: var(--accent);
  box-shadow: none;
  color: var(--surface);
}
</style>
