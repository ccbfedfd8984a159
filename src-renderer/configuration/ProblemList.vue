<script setup lang="ts">
import type { Diagnostic } from '../../src-shared/config/diagnostics.ts';
import UiIcon from '../ui/UiIcon.vue';

defineProps<{ diagnostics: Diagnostic[]; file: string }>();
defineEmits<{ choose: [diagnostic: Diagnostic] }>();
</script>

<template>
  <ul aria-label="Errors and warnings" tabindex="0">
    <li v-for="(diagnostic, index) in diagnostics" :key="index">
      <button type="button" :disabled="diagnostic.file !== file" @click="$emit('choose', diagnostic)">
        <UiIcon :name="diagnostic.severity" :data-tone="diagnostic.severity" />
        <span class="place muted">
          <span class="for-screen-readers">{{ diagnostic.severity }}:</span>
          {{ diagnostic.file === file ? 'Line' : `${diagnostic.file}, line` }} {{ diagnostic.line }}
        </span>
        <span class="message">{{ diagnostic.message }}</span>
      </button>
    </li>
  </ul>
</template>

<style scoped>
ul {
  flex: none;
  max-height: 30%;
  overflow-y: auto;
  border-top: 1px solid var(--border);
  background: var(--surface-panel);
}

button {
  display: flex;
  gap: 8px;
  width: 100%;
  padding: 4px var(--gutter);
  font-size: var(--text-small);
}

button:enabled:hover {
  background: var(--surface-hover);
}

svg {
  margin-top: 1px;
}

.place {
  position: relative;
  white-space: nowrap;
}

.message {
  overflow-wrap: anywhere;
}
</style>
