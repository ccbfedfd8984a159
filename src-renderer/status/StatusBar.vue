<script setup lang="ts">
import { computed } from 'vue';
import { counted } from '../../src-shared/base/text.ts';
import type { Profile } from '../../src-shared/decode/analyzed-frame.ts';
import { uploading } from '../state/actions.ts';
import { api, connection, files, live } from '../state/engine.ts';
import { attempt } from '../state/notices.ts';
import { capture } from '../state/place.ts';
import UiIcon from '../ui/UiIcon.vue';

const PROFILES: Record<Profile, string> = { sna: 'SNA', ts2: 'NEMA TS 2', atc: 'ATC', plain: 'Plain data' };

const recording = computed(() => live.value?.recording);
const elapsed = computed(() => {
  const seconds = recording.value?.seconds ?? 0;
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return parts
    .slice(parts[0] ? 0 : 1)
    .map((part) => String(part).padStart(2, '0'))
    .join(':');
});
const notes = computed(() => capture.value?.notes.join(' · '));
const reading = computed(() => {
  const { modulo, profile } = capture.value ?? {};
  return [modulo && `Modulo ${modulo}`, profile && PROFILES[profile]].filter(Boolean).join(' · ');
});

function cancelExport(): void {
  void attempt('cancel the export', () => api().files.cancelExport());
}
</script>

<template>
  <footer class="muted">
    <span v-if="connection === 'lost'" data-tone="error"><UiIcon name="error" /> Not connected</span>
    <span v-else-if="recording?.problem" data-tone="error"><UiIcon name="error" /> Recording failed</span>
    <span v-else-if="recording?.active" :title="recording.path ?? 'The demo’s recording is not kept'">
      <UiIcon name="record" filled data-tone="error" /> Recording{{ live?.demo ? ' the demo' : '' }} · {{ elapsed }}
    </span>
    <span v-else><UiIcon name="stop" filled /> Not recording</span>
    <template v-if="capture">
      <span>{{ counted(capture.lastFrame, 'frame') }}</span>
      <span v-if="capture.firstFrame > 1">kept from {{ capture.firstFrame.toLocaleString('en-US') }}</span>
      <span :data-tone="capture.lostCount > 0 ? 'error' : undefined">{{
        counted(capture.lostCount, 'lost', 'lost')
      }}</span>
      <span>{{ counted(capture.badFcsCount, 'bad FCS', 'bad FCS') }}</span>
    </template>
    <span v-if="uploading" data-tone="note">Uploading {{ uploading }}…</span>
    <span v-if="files?.exporting">
      Exporting {{ files.exporting.name }}, {{ Math.floor(100 * files.exporting.done) }}% ·
      <button type="button" class="link" @click="cancelExport">Cancel</button>
    </span>
    <span class="notes truncated" :title="notes">{{ notes }}</span>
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
</style>
