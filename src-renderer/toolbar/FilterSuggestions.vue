<script setup lang="ts">
import { watch } from 'vue';
import type { Suggestion } from './completion.ts';

const { active } = defineProps<{ suggestions: Suggestion[]; active: number }>();
defineEmits<{ take: [index: number] }>();

watch(
  () => active,
  () => document.getElementById(`filter-suggestion-${active}`)?.scrollIntoView({ block: 'nearest' }),
);
</script>

<template>
  <!-- The focus stays in the filter box. -->
  <ul id="filter-suggestions" role="listbox" aria-label="Suggestions" tabindex="-1" @mousedown.prevent>
    <li
      v-for="({ text, hint }, index) in suggestions"
      :id="`filter-suggestion-${index}`"
      :key="index"
      role="option"
      :aria-selected="index === active"
      @click="$emit('take', index)"
    >
      <span class="truncated">{{ text }}</span> <span class="hint muted truncated">{{ hint }}</span>
    </li>
  </ul>
</template>

<style scoped>
ul {
  max-height: 248px;
  padding: 4px;
  overflow-y: auto;
  border: 1px solid var(--border-strong);
  border-radius: var(--radius);
  background: var(--surface-raised);
  box-shadow: var(--shadow);
}

li {
  display: flex;
  gap: 16px;
  justify-content: space-between;
  padding: 0 6px;
  border-radius: 4px;
  line-height: var(--row-height);
  cursor: pointer;
}

li:hover {
  background: var(--surface-hover);
}

li[aria-selected='true'] {
  background: var(--surface-selected);
}

.hint {
  flex: 1 1 0;
  min-width: 7ch;
  font-family: var(--font-text);
  text-align: right;
}
</style>
