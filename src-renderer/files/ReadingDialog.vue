<script setup lang="ts">
// How a file was read, or failed to be, with the fields to say otherwise.
import { computed, ref, watch } from 'vue';
import type { CaptureState } from '../../src-shared/api/captures.ts';
import type { Opened, ReadChoices } from '../../src-shared/api/files.ts';
import { messageOf } from '../../src-shared/base/user-error.ts';
import { api, files } from '../state/engine.ts';
import { attempt } from '../state/notices.ts';
import { useQuery } from '../state/query.ts';
import { wholePercent } from '../ui/percent.ts';
import UiButton from '../ui/UiButton.vue';
import UiDialog from '../ui/UiDialog.vue';
import UiNotice from '../ui/UiNotice.vue';
import { turnTo } from './open.ts';
import { type ReadingFields, choicesOf, fieldsOf, rateProblem } from './reading-form.ts';
import ReadingForm from './ReadingForm.vue';
import SkippedLines from './SkippedLines.vue';

const { file, name, capture, read } = defineProps<{
  title: string;
  description: string;
  file: { captureId: number } | { waitingId: number };
  name: string;
  capture?: CaptureState;
  read(choices: ReadChoices): Promise<Opened | undefined>;
}>();
const emit = defineEmits<{ cancel: []; opened: [] }>();

const tries = ref(0);
const isReading = ref(false);
const refusal = ref<string>();
const fields = ref<ReadingFields>();

const { result, problem } = useQuery({
  question: () => (isReading.value ? undefined : [tries.value, capture?.loading === undefined]),
  ask: () => api().files.howRead(file),
});
const reading = computed(() => result.value?.answer);
watch(reading, (known) => (fields.value ??= known && fieldsOf(known.choices)));
const progress = computed(() => files.value?.reading.find((work) => work.name === name && !work.captureId));

async function submit(): Promise<void> {
  if (!fields.value || !reading.value || rateProblem(fields.value) || isReading.value) return;
  isReading.value = true;
  refusal.value = undefined;
  try {
    const opened = await read(choicesOf(fields.value, reading.value));
    turnTo(opened);
    // It stays busy, since there is nothing more to ask about this file.
    if (opened?.kind === 'capture') return emit('opened');
    if (opened) refusal.value = 'These choices give no frame either.';
  } catch (error) {
    refusal.value = messageOf(error);
  }
  isReading.value = false;
  tries.value++;
}

function cancel(): void {
  const work = isReading.value && progress.value;
  if (work) void attempt('cancel the reading', () => api().files.cancelReading(work.id));
  emit('cancel');
}
</script>

<template>
  <UiDialog wide :title="title" :description="description" @close="cancel">
    <slot />
    <form v-if="fields && reading" id="reading" @submit.prevent="submit">
      <ReadingForm
        v-model="fields"
        :reading="reading"
        :analysis="capture && { modulo: capture.modulo, profile: capture.profile }"
      />
    </form>
    <SkippedLines v-if="reading?.facts?.skipped" :skipped="reading.facts.skipped" />
    <template #pinned>
      <UiNotice v-if="refusal ?? problem" tone="error" role="alert">{{ refusal ?? problem }}</UiNotice>
      <UiNotice v-if="capture?.hasUnsavedComments" tone="warning">
        Reading it again loses your comments. To keep them, export it as a capture first.
      </UiNotice>
    </template>
    <template #actions>
      <span v-if="isReading" class="muted" role="status">Reading, {{ wholePercent(progress?.done ?? 0) }}</span>
      <UiButton @click="cancel">Cancel</UiButton>
      <UiButton primary type="submit" form="reading" :disabled="!fields">Read again</UiButton>
    </template>
  </UiDialog>
</template>

<style scoped>
[role='status'] {
  align-self: center;
}
</style>
