<script setup lang="ts">
import { computed } from 'vue';
import { formatBytes } from '../files/words.ts';
import { connection, live } from '../state/engine.ts';
import { liveCapture } from '../state/place.ts';
import UiIcon from '../ui/UiIcon.vue';

const recording = computed(() => live.value?.recording);
const elapsed = computed(() => {
  const seconds = recording.value?.seconds ?? 0;
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return parts
    .slice(parts[0] ? 0 : 1)
    .map((part) => String(part).padStart(2, '0'))
    .join(':');
});
</script>

<template>
  <span v-if="connection === 'lost'" data-tone="error"><UiIcon name="error" /> Not connected</span>
  <span v-else-if="recording?.problem" class="truncated" data-tone="error" :title="recording.problem">
    <UiIcon name="error" /> Recording failed: {{ recording.problem }}
  </span>
  <span v-else-if="recording?.active" :title="recording.path ?? 'The demo’s recording is not kept'">
    <UiIcon name="record" filled data-tone="error" /> Recording{{ live?.demo ? ' the demo' : '' }} · {{ elapsed }}
    <template v-if="liveCapture?.limitBytes && !live?.demo">
      · keeps the newest {{ formatBytes(liveCapture.limitBytes) }}
    </template>
  </span>
  <span v-else><UiIcon name="stop" filled /> Not recording</span>
</template>
