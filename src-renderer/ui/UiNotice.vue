<script setup lang="ts">
import type { Tone } from '../theme/theme.ts';
import UiIcon from './UiIcon.vue';

/** With a `dismiss` listener, the notice has a close button. */
defineProps<{ tone: Tone; onDismiss?: () => void }>();
</script>

<template>
  <div class="notice" :data-tone="tone">
    <UiIcon :name="tone" />
    <div class="text"><slot /></div>
    <button v-if="onDismiss" type="button" class="muted" aria-label="Dismiss" @click="onDismiss">
      <UiIcon name="close" />
    </button>
  </div>
</template>

<style scoped>
.notice {
  display: flex;
  gap: 8px;
  align-items: start;
  padding: 8px 10px;
  border-left: 2px solid var(--tone);
  border-radius: 0 4px 4px 0;
  background: var(--tone-surface);
}

.notice > svg {
  margin-top: 2px;
}

.text {
  flex: 1;
  min-width: 0;
  color: var(--text);
  overflow-wrap: anywhere;
  white-space: pre-line;
}

button {
  margin: -3px -4px;
  padding: 3px 5px;
}
</style>
