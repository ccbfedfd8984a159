<script setup lang="ts">
import { computed } from 'vue';
import { api } from '../state/engine.ts';
import { capture, place } from '../state/place.ts';
import { useQuery } from '../state/query.ts';
import { dateAndTime } from '../trace/time.ts';
import EmptyState from '../ui/EmptyState.vue';
import UiNotice from '../ui/UiNotice.vue';
import FrameDetail from './FrameDetail.vue';

const REST_MS = 40;

const { result, problem } = useQuery({
  // Later frames can add a finding to this one.
  question: () =>
    capture.value && place.value.frame !== undefined
      ? { captureId: capture.value.id, frame: place.value.frame, revision: capture.value.revision }
      : undefined,
  ask: ({ captureId, frame }) => api().trace.detail(captureId, frame),
  restMs: REST_MS,
});
const detail = computed(() =>
  result.value?.question.captureId === capture.value?.id ? result.value?.answer : undefined,
);
</script>

<template>
  <section aria-label="Frame detail">
    <div v-if="place.event" class="event">
      <h2>
        Line event <span class="muted">· port {{ place.event.port }} · after frame {{ place.event.n }}</span>
      </h2>
      <UiNotice :tone="place.event.severity ?? 'note'">{{ place.event.summary }}</UiNotice>
      <p class="muted">{{ dateAndTime(place.event.timeUs) }}</p>
    </div>
    <EmptyState
      v-else-if="place.frame === undefined"
      title="No frame selected"
      advice="Click a frame to see its fields and bytes."
    />
    <EmptyState v-else-if="problem" :title="`Frame ${place.frame} cannot be shown`" :advice="problem" />
    <FrameDetail v-else-if="detail && capture" :capture-id="capture.id" :detail="detail" />
  </section>
</template>

<style scoped>
section {
  height: 100%;
  overflow: hidden auto;
  background: var(--surface-panel);
}

.event {
  display: grid;
  gap: 8px;
  padding: 8px var(--gutter);
}

h2 span {
  font-weight: 400;
}
</style>
