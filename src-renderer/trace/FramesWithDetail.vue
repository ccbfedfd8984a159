<script setup lang="ts">
// A list of the shown capture's frames, with the selected one's detail beside it.
import type { Component } from 'vue';
import DetailPane from '../detail/DetailPane.vue';
import { chooseFile } from '../files/open.ts';
import { startDemo } from '../state/actions.ts';
import { capture } from '../state/place.ts';
import EmptyState from '../ui/EmptyState.vue';
import SplitPane from '../ui/SplitPane.vue';
import UiButton from '../ui/UiButton.vue';

defineProps<{ list: Component; paneName: string; detailPx: number }>();
</script>

<template>
  <SplitPane v-if="capture" :name="paneName" side="right" :size-px="detailPx" :min-px="280">
    <component :is="list" :key="capture.id" :capture="capture" />
    <template #side><DetailPane /></template>
  </SplitPane>
  <EmptyState v-else title="Nothing is open" advice="Open a capture to read it, or a configuration to run its line.">
    <UiButton primary @click="chooseFile">Open a file…</UiButton>
    <UiButton @click="startDemo">Start the demo</UiButton>
  </EmptyState>
</template>
