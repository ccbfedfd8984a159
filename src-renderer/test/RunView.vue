<script setup lang="ts" generic="Tool extends RunTool">
// A tool's newest run, or an earlier one: its progress, and in the slot its result so far.
import { computed, watch } from 'vue';
import type { RunState, RunTool } from '../../src-shared/api/tests.ts';
import { clockTime } from '../../src-shared/base/text.ts';
import { api } from '../state/engine.ts';
import { attempt } from '../state/notices.ts';
import { resumable } from '../state/remembered.ts';
import EmptyState from '../ui/EmptyState.vue';
import UiButton from '../ui/UiButton.vue';
import UiNotice from '../ui/UiNotice.vue';
import { isUnderWay, runsOf, useResult } from './runs.ts';

/** `title` and `advice` stand in until there is a run. */
const { tool } = defineProps<{ tool: Tool; title: string; advice: string }>();

const runs = computed(() => runsOf(tool));
const chosenId = resumable(`test.run.${tool}`, 0);
const run = computed(() => runs.value.find(({ id }) => id === chosenId.value) ?? runs.value[0]);
watch(
  () => runs.value[0]?.id,
  () => (chosenId.value = 0),
);

const latest = useResult<Tool>(() => run.value);
const ending = computed(() => latest.value.result as { problem?: string; interrupted?: true } | undefined);
const nameOf = ({ title, port, startMs }: RunState): string => `${title} · port ${port} · ${clockTime(startMs)}`;
const stop = (id: number): Promise<void> => attempt('stop the test', () => api().tests.stop(id));
</script>

<template>
  <EmptyState v-if="!run" :title="title" :advice="advice" />
  <template v-else>
    <header>
      <select
        v-if="runs.length > 1"
        aria-label="Run"
        :value="run.id"
        @change="chosenId = Number(($event.target as HTMLSelectElement).value)"
      >
        <option v-for="one in runs" :key="one.id" :value="one.id">{{ nameOf(one) }}</option>
      </select>
      <h2 v-else class="truncated">{{ nameOf(run) }}</h2>
      <template v-if="isUnderWay(run)">
        <progress aria-label="Progress" :value="run.done" />
        <UiButton @click="stop(run.id)">{{ run.phase === 'stopping' ? 'Stopping…' : 'Stop test' }}</UiButton>
      </template>
      <slot v-else-if="latest.result" name="actions" :run="run" :result="latest.result" />
    </header>
    <div class="result">
      <UiNotice v-if="run.problem" tone="error" role="alert"
        ><strong>It could not run:</strong> {{ run.problem }}</UiNotice
      >
      <UiNotice v-else-if="ending?.problem" tone="error" role="alert"
        ><strong>It could not go on:</strong> {{ ending.problem }}</UiNotice
      >
      <UiNotice v-else-if="ending?.interrupted" tone="note">Stopped early. This is the result so far.</UiNotice>
      <slot v-if="latest.result" :run="run" :result="latest.result" :is-final="latest.isFinal" />
      <p v-else-if="isUnderWay(run)" class="muted">Waiting for the line and its far end…</p>
    </div>
  </template>
</template>

<style scoped>
header {
  position: sticky;
  z-index: 1;
  top: 0;
  display: flex;
  gap: 10px;
  align-items: center;
  justify-content: space-between;
  height: 44px;
  padding: 0 var(--gutter);
  border-bottom: 1px solid var(--border);
  background: var(--surface);
}

select {
  min-width: 0;
  height: var(--control-height);
  border: 1px solid var(--border);
  border-radius: var(--radius);
  background: var(--surface);
  color: inherit;
  font: inherit;
  font-weight: 600;
  text-overflow: ellipsis;
}

progress {
  flex: 1 0 60px;
  width: 0;
  accent-color: var(--accent);
}

.result {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 10px;
  padding: 10px var(--gutter);
}
</style>
