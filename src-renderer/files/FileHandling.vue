<script setup lang="ts">
// What files add to the whole window: the banners, dropping, pasting and the dialogs.
import { computed, onScopeDispose } from 'vue';
import { captures, files } from '../state/engine.ts';
import DropZone from './DropZone.vue';
import FileBanners from './FileBanners.vue';
import { openFiles, openText, pasteDialogOpen, rereadId } from './open.ts';
import PasteDialog from './PasteDialog.vue';
import RereadDialog from './RereadDialog.vue';
import WaitingDialog from './WaitingDialog.vue';

const waiting = computed(() => files.value?.waiting[0]);
const reread = computed(() => captures.value.find(({ id }) => id === rereadId.value));

function onPaste(event: ClipboardEvent): void {
  const { clipboardData, target } = event;
  const isForField = target instanceof Element && target.closest('input, textarea, [contenteditable], [role=dialog]');
  if (!clipboardData || isForField || event.defaultPrevented) return;
  event.preventDefault();
  // A spreadsheet copies a picture of its cells beside their text. A file manager copies a name beside the file.
  const pasted = [...clipboardData.files].filter(({ type }) => !type.startsWith('image/'));
  const text = clipboardData.getData('text/plain');
  if (pasted.length > 0) void openFiles(pasted);
  else if (text.trim()) openText(text);
  else pasteDialogOpen.value = true;
}

document.addEventListener('paste', onPaste);
onScopeDispose(() => document.removeEventListener('paste', onPaste));
</script>

<template>
  <FileBanners />
  <DropZone />
  <WaitingDialog v-if="waiting" :key="waiting.id" :file="waiting" />
  <RereadDialog v-else-if="reread" :key="`capture ${reread.id}`" :capture="reread" @close="rereadId = undefined" />
  <PasteDialog v-else-if="pasteDialogOpen" @close="pasteDialogOpen = false" />
</template>
