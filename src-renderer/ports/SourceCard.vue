<script setup lang="ts">
// A port or a capture. A click on it shows its frames.
import { computed } from 'vue';
import { capture, place, show } from '../state/place.ts';

const { captureId, port } = defineProps<{ captureId?: number; port?: string }>();
const current = computed(() => capture.value?.id === captureId && place.value.port === port);
</script>

<template>
  <div class="card" :class="{ current }">
    <div class="head">
      <button
        type="button"
        class="name truncated"
        :aria-current="current"
        :disabled="captureId === undefined"
        @click="show(captureId!, port)"
      >
        <slot name="name" />
      </button>
      <span class="aside muted"><slot name="aside" /></span>
    </div>
    <slot />
  </div>
</template>

<style scoped>
.card {
  position: relative;
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 3px;
  padding: 8px var(--gutter);
  border-bottom: 1px solid var(--border);
  font-size: var(--text-small);
}

.card:hover {
  background: var(--surface-current);
}

.current {
  background: var(--surface-current);
  box-shadow: inset 3px 0 var(--accent);
}

.head,
.aside {
  display: flex;
  gap: 8px;
  align-items: center;
  justify-content: space-between;
  font-variant-numeric: tabular-nums;
}

.name {
  outline: none;
  font-size: var(--text-size);
}

/* The whole card is the button. Other controls in it are positioned, and so lie on top. */
.name::before {
  position: absolute;
  inset: 0;
  content: '';
}

.name:focus-visible::before {
  box-shadow: inset 0 0 0 2px var(--accent);
}
</style>
