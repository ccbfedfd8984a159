<script setup lang="ts">
// An opened file or an earlier recording, with its ports where it has several.
import type { CaptureState } from '../../src-shared/api/captures.ts';
import { counted } from '../../src-shared/base/text.ts';
import { api } from '../state/engine.ts';
import { attempt } from '../state/notices.ts';
import { capture as shown } from '../state/place.ts';
import UiIcon from '../ui/UiIcon.vue';
import SourceCard from './SourceCard.vue';

const { capture } = defineProps<{ capture: CaptureState }>();

function close(): void {
  void attempt(`close ${capture.title}`, () => api().captures.close(capture.id));
}
</script>

<template>
  <SourceCard :capture-id="capture.id">
    <template #name>
      <strong :title="capture.title">{{ capture.title }}</strong>
    </template>
    <template #aside>
      <button type="button" class="close" :aria-label="`Close ${capture.title}`" @click="close">
        <UiIcon name="close" />
      </button>
    </template>
    <p class="muted">
      {{ capture.kind === 'file' ? 'File' : 'Recording' }} · {{ counted(capture.lastFrame, 'frame') }}
      <template v-if="capture.loading !== undefined">· reading, {{ Math.floor(100 * capture.loading) }}%</template>
      <span v-if="capture.problem" data-tone="error">· incomplete</span>
    </p>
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

.card.port {
  padding: 5px var(--gutter) 5px 26px;
}
</style>
