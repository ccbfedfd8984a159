<script setup lang="ts">
import { ref } from 'vue';
import UiButton from '../ui/UiButton.vue';
import UiDialog from '../ui/UiDialog.vue';
import { openText } from './open.ts';

const EXAMPLE = 'For example:\n\n10:15:02.120 TX  7E C1 93 27 7A 7E\n10:15:02.141 RX  7E C1 73 29 9D 7E';

const emit = defineEmits<{ close: [] }>();
const text = ref('');

function decode(): void {
  if (!text.value.trim()) return;
  openText(text.value);
  emit('close');
}
</script>

<template>
  <UiDialog
    wide
    title="Paste text"
    description="Hex from a log, a dump or a mail, or line bits as 0 and 1. Times, arrows, flags and the FCS may stay in."
    @close="emit('close')"
  >
    <textarea
      v-model="text"
      class="mono"
      aria-label="Text to decode"
      rows="14"
      wrap="off"
      spellcheck="false"
      :placeholder="EXAMPLE"
      @keydown.ctrl.enter="decode"
      @keydown.meta.enter="decode"
    />
    <p class="muted">Pasting anywhere outside a text field does the same without this dialog.</p>
    <template #actions>
      <UiButton @click="emit('close')">Cancel</UiButton>
      <UiButton primary :disabled="!text.trim()" title="Ctrl+Enter" @click="decode">Decode</UiButton>
    </template>
  </UiDialog>
</template>

<style scoped>
textarea {
  padding: 8px;
  border: 1px solid var(--border-strong);
  border-radius: var(--radius);
  background: var(--surface-sunken);
  color: var(--text);
  resize: none;
}

textarea::placeholder {
  color: var(--text-muted);
}
</style>
