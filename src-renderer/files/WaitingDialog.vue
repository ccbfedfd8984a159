<script setup lang="ts">
// Asks what the engine must know before it opens a file.
import { ref } from 'vue';
import type { WaitingFile } from '../../src-shared/api/files.ts';
import { api, connection, live } from '../state/engine.ts';
import { attempt } from '../state/notices.ts';
import UiButton from '../ui/UiButton.vue';
import UiDialog from '../ui/UiDialog.vue';
import UiNotice from '../ui/UiNotice.vue';
import ReadingDialog from './ReadingDialog.vue';

const { file } = defineProps<{ file: WaitingFile }>();
/** The state that no longer has the file comes a moment after the answer. */
const isAnswered = ref(false);

function answer(what: string, call: () => Promise<unknown>): void {
  isAnswered.value = true;
  void attempt(what, () =>
    call().catch((error: unknown) => {
      // An answer that never arrived must be asked for again.
      isAnswered.value = connection.value === 'open';
      throw error;
    }),
  );
}

const abandon = (): void => answer(`put ${file.title} aside`, () => api().files.abandon(file.id));
const start = (): void => answer(`open ${file.title}`, () => api().files.proceed(file.id, {}));
</script>

<template>
  <template v-if="!isAnswered && connection === 'open'">
    <ReadingDialog
      v-if="file.reason === 'unread'"
      :title="`Could not read ${file.title}`"
      description="If you know what it holds, say so below and read it again."
      :file="{ waitingId: file.id }"
      :name="file.title"
      :read="(choices) => api().files.proceed(file.id, choices)"
      @cancel="abandon"
      @opened="isAnswered = true"
    >
      <UiNotice tone="warning">{{ file.problem }}</UiNotice>
    </ReadingDialog>
    <UiDialog
      v-else
      title="Stop the live line?"
      :description="`${live?.title} is running on a real line. To run ${file.title}, zscope closes its ports. The recording is kept.`"
      @close="abandon"
    >
      <template #actions>
        <UiButton @click="abandon">Cancel</UiButton>
        <UiButton primary @click="start">Stop the line</UiButton>
      </template>
    </UiDialog>
  </template>
</template>
