<script setup lang="ts">
import { computed } from 'vue';
import { COMMANDS, tooltip } from '../shell/commands.ts';
import { toggleRecording } from '../state/actions.ts';
import { live } from '../state/engine.ts';
import { capture, foldIdle, place } from '../state/place.ts';
import UiButton from '../ui/UiButton.vue';
import UiIcon from '../ui/UiIcon.vue';
import ExportMenu from './ExportMenu.vue';
import FilterBox from './FilterBox.vue';
import OpenMenu from './OpenMenu.vue';
import ViewMenu from './ViewMenu.vue';

const isLive = computed(() => capture.value?.kind === 'live');
const title = computed(() => (isLive.value ? live.value : (capture.value ?? live.value))?.title);
const recording = computed(() => live.value?.recording?.active);
</script>

<template>
  <header>
    <h1 class="truncated" :title="title">
      zscope <span class="muted">· {{ title }}</span>
    </h1>
    <UiButton
      v-if="live?.mux"
      :title="recording ? 'Stop recording. The line keeps running.' : 'Start a new recording'"
      @click="toggleRecording"
    >
      <UiIcon :name="recording ? 'stop' : 'record'" filled data-tone="error" />{{ recording ? 'Stop' : 'Record' }}
    </UiButton>
    <OpenMenu />
    <ExportMenu />
    <FilterBox />
    <UiButton :pressed="foldIdle" :title="tooltip(COMMANDS.fold)" @click="COMMANDS.fold.run">Fold idle polls</UiButton>
    <UiButton
      :pressed="isLive && place.follow"
      :disabled="!isLive"
      :title="`${tooltip(COMMANDS.follow)}: keep the newest frame of the live line in view`"
      @click="COMMANDS.follow.run"
    >
      Follow
    </UiButton>
    <ViewMenu />
  </header>
</template>

<style scoped>
header {
  display: flex;
  gap: 8px;
  align-items: center;
  padding: 8px var(--gutter);
  border-bottom: 1px solid var(--border);
  background: var(--surface-panel);
}

h1 {
  flex: 0 1 240px;
}

h1 span {
  font-weight: 400;
}
</style>
