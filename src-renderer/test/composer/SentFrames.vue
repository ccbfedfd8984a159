<script setup lang="ts">
import { computed } from 'vue';
import { runsOf } from '../runs.ts';
import SentFrame from './SentFrame.vue';

const runs = computed(() => runsOf('frame'));
</script>

<template>
  <p class="muted">
    The frame leaves at once, whoever has the turn. The port’s own stations do not know of it but do hear the answer, so
    disable them to hold a dialogue of your own.
  </p>
  <ul v-if="runs.length > 0" aria-label="Frames sent, newest first">
    <SentFrame v-for="run in runs" :key="run.id" :run="run" />
  </ul>
</template>

<style scoped>
p {
  font-size: var(--text-small);
}
</style>
