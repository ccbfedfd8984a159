<script setup lang="ts">
import type { RunState } from '../../../src-shared/api/tests.ts';
import { clockTime, formatDuration } from '../../../src-shared/base/text.ts';
import UiNotice from '../../ui/UiNotice.vue';
import FrameList from '../FrameList.vue';
import { useResult } from '../runs.ts';

const { run } = defineProps<{ run: RunState }>();
const latest = useResult<'frame'>(() => run);
</script>

<template>
  <li class="exchange">
    <h3 class="muted">{{ clockTime(run.startMs) }} · port {{ run.port }}</h3>
    <UiNotice v-if="run.problem" tone="error" role="alert"><strong>Not sent:</strong> {{ run.problem }}</UiNotice>
    <template v-else-if="latest.result">
      <FrameList :frames="latest.result.frames" />
      <p v-if="latest.result.frames.every(({ from }) => from === 'tester')" class="muted">
        Nothing was received in {{ formatDuration(latest.result.listenMs) }}.
      </p>
    </template>
    <p v-else class="muted truncated">Sending {{ run.title }}, and listening…</p>
  </li>
</template>

<style scoped>
.exchange {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 3px;
  padding: 6px 0;
  border-top: 1px solid var(--border);
}

h3,
p {
  font-size: var(--text-small);
  font-weight: 400;
}
</style>
