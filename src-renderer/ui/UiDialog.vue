<script setup lang="ts">
// Open for as long as it is mounted. The default slot scrolls; `pinned` and `actions` stay in view below it.
import { Dialog } from 'reka-ui/namespaced';
import { onUnmounted } from 'vue';
import { restoreFocus } from './focus.ts';

defineProps<{ title: string; description: string; wide?: boolean }>();
defineEmits<{ close: [] }>();

// A menu item that opened it is gone when it closes, so the focus goes back to that menu's button.
const menuButtonId = document.activeElement?.closest('[role="menu"]')?.getAttribute('aria-labelledby');
if (menuButtonId) onUnmounted(() => restoreFocus(menuButtonId));
</script>

<template>
  <Dialog.Root open @update:open="$emit('close')">
    <Dialog.Portal>
      <Dialog.Overlay class="backdrop" />
      <Dialog.Content class="dialog" :class="{ wide }">
        <Dialog.Title class="title">{{ title }}</Dialog.Title>
        <Dialog.Description class="muted">{{ description }}</Dialog.Description>
        <div v-if="$slots.default" class="body"><slot /></div>
        <slot name="pinned" />
        <div class="actions"><slot name="actions" /></div>
      </Dialog.Content>
    </Dialog.Portal>
  </Dialog.Root>
</template>

<style scoped>
.backdrop {
  position: fixed;
  z-index: 10;
  inset: 0;
  background: var(--backdrop);
}

.dialog {
  position: fixed;
  z-index: 10;
  top: 12vh;
  left: 50%;
  display: flex;
  flex-direction: column;
  gap: var(--gutter);
  width: min(520px, 92vw);
  max-height: 80vh;
  padding: 20px;
  border: 1px solid var(--border-strong);
  border-radius: 10px;
  background: var(--surface-panel);
  box-shadow: var(--shadow);
  transform: translateX(-50%);
}

.wide {
  top: 5vh;
  width: min(680px, 92vw);
  max-height: 90vh;
}

.body,
.body > :deep(form) {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: var(--gutter);
}

.body {
  margin: 0 -20px;
  padding: 2px 20px;
  overflow-y: auto;
}

.title {
  font-size: 15px;
}

.actions {
  display: flex;
  gap: 8px;
  justify-content: end;
  margin-top: 4px;
}
</style>
