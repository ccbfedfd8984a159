<script setup lang="ts">
// `Frame 141`, or `Frames 141 to 2918`, with each number a link while the capture holds that frame.
import { computed } from 'vue';
import { goToFrame } from '../state/navigation.ts';
import { capture } from '../state/place.ts';

const { first, last } = defineProps<{ first: number; last: number }>();
const ends = computed(() =>
  first === last
    ? [{ n: first, before: 'Frame', name: 'Frame' }]
    : [
        { n: first, before: 'Frames', name: 'First frame' },
        { n: last, before: ' to', name: 'Last frame' },
      ],
);
</script>

<template>
  <span v-if="last === 0" class="muted">Before the first frame</span>
  <span v-else class="muted">
    <template v-for="{ n, before, name } in ends" :key="name">
      {{ `${before} ` }}
      <button
        v-if="n >= (capture?.firstFrame ?? 1)"
        type="button"
        class="link"
        :aria-label="`${name} ${n}`"
        @click="goToFrame(n)"
      >
        {{ n }}
      </button>
      <span v-else title="The capture does not hold this frame">{{ n }}</span>
    </template>
  </span>
</template>

<style scoped>
.link {
  text-decoration: underline;
  text-underline-offset: 2px;
}
</style>
