<script setup lang="ts">
import { dismiss, notices, question, type Question } from '../state/notices.ts';
import UiButton from '../ui/UiButton.vue';
import UiDialog from '../ui/UiDialog.vue';
import UiNotice from '../ui/UiNotice.vue';

function answer(choice?: Question['choices'][number]): void {
  question.value = undefined;
  choice?.run();
}
</script>

<template>
  <div class="stack" role="alert">
    <UiNotice v-for="notice in notices" :key="notice.title" :tone="notice.tone" @dismiss="dismiss(notice)">
      <strong>{{ notice.title }}</strong>
      <p tabindex="0">{{ notice.text }}</p>
    </UiNotice>
  </div>
  <UiDialog v-if="question" :title="question.title" :description="question.text" @close="answer()">
    <template #actions>
      <UiButton @click="answer()">Cancel</UiButton>
      <UiButton
        v-for="choice in question.choices"
        :key="choice.label"
        :primary="choice === question.choices.at(-1)"
        @click="answer(choice)"
      >
        {{ choice.label }}
      </UiButton>
    </template>
  </UiDialog>
</template>

<style scoped>
.stack {
  position: fixed;
  z-index: 5;
  right: 16px;
  bottom: 40px;
  display: grid;
  gap: 8px;
  width: min(460px, 90vw);
}

.stack > * {
  box-shadow: var(--shadow);
}

p {
  max-height: 24vh;
  overflow-y: auto;
}
</style>
