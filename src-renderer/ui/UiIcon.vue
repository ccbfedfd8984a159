<script setup lang="ts">
import { ICONS, type IconName } from './icons.ts';

defineProps<{ name: IconName; filled?: boolean }>();
</script>

<template>
  <svg class="icon" viewBox="0 0 16 16" aria-hidden="true" :fill="filled ? 'currentColor' : 'none'">
    <path :d="ICONS[name]" />
  </svg>
</template>

<style scoped>
.icon {
  flex: none;
  width: 14px;
  height: 14px;
  stroke: currentColor;
  stroke-linecap: round;
  stroke-linejoin: round;
  stroke-width: 1.5;
  vertical-align: -2px;
}
</style>
