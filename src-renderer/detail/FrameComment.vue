<script setup lang="ts">
// Leaving the box saves too, so that a click on another frame loses nothing.
import { computed, onBeforeUnmount, watchPostEffect } from 'vue';
import { focusOn } from '../shell/panes.ts';
import { api } from '../state/engine.ts';
import { attempt } from '../state/notices.ts';
import UiIcon from '../ui/UiIcon.vue';
import { drafts, frameToComment } from './comment.ts';

const { captureId, frame, comment = '' } = defineProps<{ captureId: number; frame: number; comment?: string }>();

const key = computed(() => `${captureId}/${frame}`);

watchPostEffect(() => {
  if (frameToComment.value !== frame) return;
  frameToComment.value = undefined;
  drafts.value[key.value] ??= comment;
  void focusOn('frame-comment');
});

onBeforeUnmount(save);

function save(): void {
  const [saved, text] = [key.value, drafts.value[key.value]];
  if (text === undefined) return;
  void attempt('save the comment', async () => {
    if (text !== comment) await api().captures.setComment(captureId, frame, text);
    if (drafts.value[saved] === text) delete drafts.value[saved];
  });
}

function leave(): void {
  void focusOn('trace-rows');
  (document.activeElement as HTMLElement).blur();
}

function cancel(): void {
  delete drafts.value[key.value];
  leave();
}
</script>

<template>
  <div v-if="drafts[key] !== undefined">
    <textarea
      id="frame-comment"
      v-model="drafts[key]"
      aria-label="Comment"
      aria-describedby="frame-comment-keys"
      rows="2"
      @keydown.enter.exact.prevent="leave"
      @keydown.esc="cancel"
      @blur="save"
    />
    <p id="frame-comment-keys" class="muted">Enter saves, Esc cancels. Blank removes it.</p>
  </div>
  <p v-else-if="comment" class="comment">
    <UiIcon name="comment" class="muted" /><span>{{ comment }}</span>
  </p>
</template>

<style scoped>
textarea {
  display: block;
  width: 100%;
  padding: 5px 8px;
  border: 1px solid var(--border-strong);
  border-radius: 4px;
  background: var(--surface-sunken);
  color: inherit;
  font: inherit;
  resize: vertical;
}

.comment {
  display: flex;
  gap: 8px;
  padding: 5px 10px;
  border-left: 2px solid var(--border-strong);
  border-radius: 0 4px 4px 0;
  background: var(--surface-hover);
  overflow-wrap: anywhere;
  white-space: pre-line;
}

.comment svg {
  margin-top: 2px;
}
</style>
