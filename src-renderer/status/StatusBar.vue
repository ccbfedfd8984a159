<script setup lang="ts">
import { computed } from 'vue';
import { counted } from '../../src-shared/base/text.ts';
import { showReading } from '../files/open.ts';
import { uploads } from '../files/upload.ts';
import { PROFILE_NAMES, capitalized, formatBytes } from '../files/words.ts';
import { api, files } from '../state/engine.ts';
import { attempt } from '../state/notices.ts';
import { capture } from '../state/place.ts';
import RecordingStatus from './RecordingStatus.vue';
import WorkProgress from './WorkProgress.vue';

const notes = computed(() => capitalized(capture.value?.notes.join(' · ') ?? ''));
const reading = computed(() => {
  const { modulo, profile } = capture.value ?? {};
  return [modulo && `Modulo ${modulo}`, profile && profile !== 'plain' && PROFILE_NAMES[profile]]
    .filter(Boolean)
    .join(' · ');
});

const cancelReading = (id: number): Promise<void> => attempt('cancel the reading', () => api().files.cancelReading(id));
const cancelExport = (): Promise<void> => attempt('cancel the export', () => api().files.cancelExport());
</script>

<template>
  <footer class="muted">
    <RecordingStatus />
    <template v-if="capture">
      <span>{{ counted(capture.lastFrame, 'frame') }}</span>
      <span v-if="capture.firstFrame > 1 && capture.limitBytes" data-tone="warning">
        the oldest {{ (capture.firstFrame - 1).toLocaleString('en-US') }} dropped at the limit of
        {{ formatBytes(capture.limitBytes) }}
      </span>
      <span :data-tone="capture.lostCount > 0 ? 'error' : undefined">{{
        counted(capture.lostCount, 'lost', 'lost')
      }}</span>
      <span>{{ counted(capture.badFcsCount, 'bad FCS', 'bad FCS') }}</span>
    </template>
    <WorkProgress v-for="(work, index) in uploads" :key="index" verb="Uploading" :work="work" @cancel="work.cancel()" />
    <WorkProgress
      v-for="work in files?.reading"
      :key="work.id"
      verb="Reading"
      :work="work"
      @cancel="cancelReading(work.id)"
    />
    <WorkProgress v-if="files?.exporting" verb="Exporting" :work="files.exporting" @cancel="cancelExport" />
    <button v-if="capture && notes" type="button" class="notes truncated" :title="notes" @click="showReading(capture)">
      {{ notes }}
    </button>
    <span v-else class="notes" />
    <span>{{ reading }}</span>
  </footer>
</template>

<style scoped>
footer {
  display: flex;
  gap: 22px;
  align-items: center;
  height: 26px;
  padding: 0 var(--gutter) 0 9px;
  border-top: 1px solid var(--border);
  background: var(--surface-panel);
  font-size: var(--text-small);
  font-variant-numeric: tabular-nums;
  white-space: nowrap;
}

.notes {
  flex: 1;
  text-align: right;
}

button.notes:hover {
  color: var(--text);
  text-decoration: underline;
}
</style>
