<script setup lang="ts">
import { PENS } from './plots.ts';

defineProps<{ pen: number }>();
</script>

<template>
  <svg width="24" height="8" aria-hidden="true" :style="{ stroke: `var(--${PENS[pen]!.colour})` }">
    <path d="M0 4h24" stroke-width="2" :stroke-dasharray="PENS[pen]!.dash.join(' ') || undefined" />
  </svg>
</template>
