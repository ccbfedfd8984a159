<script setup lang="ts">
// A label above a control, and below it a hint or what is wrong. Bind the slot's `control` to the control.
import { computed, useId } from 'vue';
import './form.css';
import UiIcon from './UiIcon.vue';

const { hint, problem } = defineProps<{ label: string; hint?: string; problem?: string }>();
const id = useId();
const control = computed(() => ({
  id,
  class: 'ui-control',
  'aria-invalid': problem ? true : undefined,
  'aria-describedby': problem || hint ? `${id}-note` : undefined,
}));
</script>

<template>
  <div class="field">
    <label :for="id" class="muted">{{ label }}</label>
    <slot :control="control" />
    <p v-if="problem" :id="`${id}-note`" data-tone="error"><UiIcon name="error" /> {{ problem }}</p>
    <p v-else-if="hint" :id="`${id}-note`" class="muted">{{ hint }}</p>
  </div>
</template>

<style scoped>
.field {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 3px;
  align-content: start;
}

label,
p {
  font-size: var(--text-small);
  overflow-wrap: anywhere;
}

:deep(.ui-control) {
  height: var(--control-height);
  padding: 0 7px;
  border: 1px solid var(--border-strong);
  border-radius: var(--radius);
  background: var(--surface-sunken);
  color: var(--text);
  font: inherit;
  text-overflow: ellipsis;
}

:deep(.ui-control:disabled) {
  opacity: 0.6;
}

:deep([aria-invalid]) {
  border-color: var(--error);
}
</style>
