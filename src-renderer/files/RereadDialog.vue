<script setup lang="ts">
import type { CaptureState } from '../../src-shared/api/captures.ts';
import { api } from '../state/engine.ts';
import UiNotice from '../ui/UiNotice.vue';
import ReadingDialog from './ReadingDialog.vue';
import { capitalized } from './words.ts';

defineProps<{ capture: CaptureState }>();
const emit = defineEmits<{ close: [] }>();
</script>

<template>
  <ReadingDialog
    :title="`How “${capture.title}” was read`"
    description="If a guess is wrong, change it and read the file again. The file itself is never changed."
    :file="{ captureId: capture.id }"
    :name="capture.title"
    :capture="capture"
    :read="(choices) => api().files.reread(capture.id, choices)"
    @cancel="emit('close')"
    @opened="emit('close')"
  >
    <UiNotice v-if="capture.problem" tone="error">{{ capture.problem }}</UiNotice>
    <UiNotice v-if="capture.notes.length > 0" tone="note">{{ capitalized(capture.notes.join('; ')) }}.</UiNotice>
  </ReadingDialog>
</template>
