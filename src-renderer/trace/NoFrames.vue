<script setup lang="ts">
// Why the trace is empty, and what to do about it.
import { computed } from 'vue';
import { live } from '../state/engine.ts';
import { capture, filter, filterText, place } from '../state/place.ts';
import EmptyState from '../ui/EmptyState.vue';
import UiButton from '../ui/UiButton.vue';

const { problem, building } = defineProps<{ problem?: string; building?: number }>();

const isFilteredOut = computed(() => Boolean(filter.value && capture.value?.lastFrame) && building === undefined);

const words = computed((): [title: string, advice: string] => {
  if (problem) return ['The frames cannot be shown', problem];
  if (building !== undefined || capture.value?.loading !== undefined) {
    return ['Reading the capture', 'Frames appear as they are found.'];
  }
  if (isFilteredOut.value) return ['No frame matches the filter', 'Change the filter, or clear it to see every frame.'];
  if (capture.value?.kind !== 'live') return ['No frames here', 'Choose another port, or open another file.'];
  return silentLine();
});

function silentLine(): [string, string] {
  const { mux, recording } = live.value ?? {};
  if (!recording?.active) return ['Recording is stopped', 'Press Record to see the frames of the line.'];
  const isShown = (name: string): boolean => (place.value.port ?? name) === name;
  const unavailable = mux?.ports.find((port) => isShown(port.config.name) && port.unavailable)?.unavailable;
  if (unavailable) return ['The line is unavailable', unavailable];
  const terminals = mux?.terminals.filter(({ config }) => isShown(config.port)) ?? [];
  if (terminals.length === 0 || terminals.some(({ state }) => state !== 'Disabled')) {
    return ['Waiting for the first frame', 'If none comes, check the cable, the rate and the encoding.'];
  }
  const zlus = mux!.terminals.map(({ config }) => config.zlu);
  const command = `en ${Math.min(...zlus)} ${Math.max(...zlus)}`;
  return ['The terminals are disabled', `Click a terminal on the left to enable it, or type “${command}” in zmntr.`];
}
</script>

<template>
  <EmptyState :title="words[0]" :advice="words[1]">
    <UiButton v-if="isFilteredOut" @click="filterText = ''">Show every frame</UiButton>
  </EmptyState>
</template>
