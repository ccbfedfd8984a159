<script setup lang="ts">
// An opened file or an earlier recording, with its ports where it has several.
import type { CaptureState } from '../../src-shared/api/captures.ts';
import { counted } from '../../src-shared/base/text.ts';
import { closeCapture, showReading } from '../files/open.ts';
import { capture as shown } from '../state/place.ts';
import { wholePercent } from '../ui/percent.ts';
import UiIcon from '../ui/UiIcon.vue';
import SourceCard from './SourceCard.vue';

defineProps<{ capture: CaptureState }>();
</script>

<template>
  <SourceCard :capture-id="capture.id">
    <template #name>
      <strong :title="capture.title">{{ capture.title }}</strong>
    </template>
    <template #aside>
      <button type="button" class="close" :aria-label="`Close ${capture.title}`" @click="closeCapture(capture)">
        <UiIcon name="close" />
      </button>
    </template>
    <p class="muted">
      {{ capture.kind === 'file' ? 'File' : 'Recording' }} · {{ counted(capture.lastFrame, 'frame') }}
      <template v-if="capture.loading !== undefined">· reading, {{ wholePercent(capture.loading) }}</template>
      <span v-if="capture.problem" data-tone="error">· incomplete</span>
    </p>
    <p v-if="capture.hasUnsavedComments" data-tone="warning">Comments not yet exported</p>
    <button
      v-if="capture.kind === 'file' && shown?.id === capture.id"
      type="button"
      class="link"
      @click="showReading(capture)"
    >
      {{ capture.notes.length > 0 ? 'See or change what was guessed…' : 'Change how it is read…' }}
    </button>
  </SourceCard>
  <template v-if="capture.ports.length > 1 && shown?.id === capture.id">
    <SourceCard v-for="port in capture.ports" :key="port" class="port" :capture-id="capture.id" :port="port">
      <template #name>Port {{ port }}</template>
    </SourceCard>
  </template>
</template>

<style scoped>
.close {
  position: relative;
  margin: -4px -6px;
  padding: 4px 5px;
  border-radius: 4px;
}

.close:hover {
  background: var(--surface-selected);
}

.link {
  position: relative;
  justify-self: start;
}

.card.port {
  padding: 5px var(--gutter) 5px 26px;
}
</style>
