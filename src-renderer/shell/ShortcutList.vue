<script setup lang="ts">
import { desktop } from '../state/engine.ts';
import UiButton from '../ui/UiButton.vue';
import UiDialog from '../ui/UiDialog.vue';
import { COMMANDS, shortcutsOpen } from './commands.ts';
import { keyLabel } from './keys.ts';

/** The keys that a pane handles by itself. */
const PANE_KEYS = [
  { group: 'Find and filter', label: 'Suggestions and recent filters', keys: ['↓'] },
  { group: 'Find and filter', label: 'Filter by the selected field', keys: ['Enter'] },
  { group: 'Find and filter', label: 'Add that field to the filter', keys: ['Shift+Enter'] },
  { group: 'Go', label: 'Open or close all fields', keys: ['Ctrl+→', 'Ctrl+←'] },
  { group: 'Selection', label: 'Extend the selection', keys: ['Shift+↑', 'Shift+↓'] },
  { group: 'Selection', label: 'Open or close idle polls or a field', keys: ['→', '←'] },
];

const shortcuts = [...Object.values(COMMANDS), ...PANE_KEYS];
const groups = [...new Set(shortcuts.map(({ group }) => group))];
const description = `They are Wireshark’s, where it has one.${desktop ? '' : ' A browser keeps Ctrl+N for itself: use F3.'}`;
</script>

<template>
  <UiDialog
    v-if="shortcutsOpen"
    title="Keyboard shortcuts"
    :description="description"
    wide
    @close="shortcutsOpen = false"
  >
    <div class="groups">
      <section v-for="name in groups" :key="name">
        <h3>{{ name }}</h3>
        <dl>
          <div v-for="{ label, keys } in shortcuts.filter(({ group }) => group === name)" :key="label">
            <dt class="muted">{{ label.replace('…', '') }}</dt>
            <dd>
              <kbd v-for="key in keys" :key="key">{{ keyLabel(key) }}</kbd>
            </dd>
          </div>
        </dl>
      </section>
    </div>
    <template #actions><UiButton primary @click="shortcutsOpen = false">Close</UiButton></template>
  </UiDialog>
</template>

<style scoped>
.groups {
  columns: 2;
  column-gap: 28px;
}

section {
  padding-bottom: 10px;
  break-inside: avoid;
}

dl,
dd {
  margin: 0;
}

dl div {
  display: flex;
  justify-content: space-between;
  line-height: 23px;
  white-space: nowrap;
}

kbd {
  margin-left: 4px;
  padding: 1px 5px;
  border: 1px solid var(--border-strong);
  border-radius: 4px;
  background: var(--surface-raised);
  font: var(--text-small) var(--font-text);
}
</style>
