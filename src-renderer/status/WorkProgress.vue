<script setup lang="ts">
import type { Progress } from '../../src-shared/api/files.ts';
import { wholePercent } from '../ui/percent.ts';

defineProps<{ verb: string; work: Progress }>();
defineEmits<{ cancel: [] }>();
</script>

<template>
  <span class="work">
    <span class="truncated">{{ verb }} {{ work.name }}</span>
    <progress :value="work.done" :aria-label="`${verb} ${work.name}`" />
    {{ wholePercent(work.done) }}
    <button
      type="button"
      class="link"
      :aria-label="`Cancel ${verb.toLowerCase()} ${work.name}`"
      @click="$emit('cancel')"
    >
      Cancel
    </button>
  </span>
</template>

<style scoped>
.work {
  display: flex;
  gap: 8px;
  align-items: center;
  min-width: 0;
  color: var(--text);
}

progress {
  flex: none;
  width: 80px;
  accent-color: var(--accent);
}
</style>
