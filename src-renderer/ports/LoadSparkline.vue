<script setup lang="ts">
import { computed } from 'vue';
import { formatLoad } from './words.ts';

const SECONDS = 30;

const { load } = defineProps<{ load: number[] }>();
const points = computed(() =>
  load
    .slice(-SECONDS)
    .map((share, index, { length }) => `${2 * (SECONDS - length + index + 1)},${15 - 14 * Math.min(1, share)}`)
    .join(' '),
);
</script>

<template>
  <svg viewBox="0 0 61 16" width="61" height="16" aria-hidden="true">
    <path d="M2 15.5H60" />
    <polyline :points="points" />
  </svg>
  <span><span class="for-screen-readers">Load </span>{{ formatLoad(load) }}</span>
</template>

<style scoped>
svg {
  fill: none;
  stroke: var(--accent);
  stroke-linejoin: round;
  stroke-width: 1.2;
}

path {
  stroke: var(--border);
}

svg + span {
  min-width: 30px;
  text-align: right;
}
</style>
