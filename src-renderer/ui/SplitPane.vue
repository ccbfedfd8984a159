<script setup lang="ts">
// The default slot, and beside it a `side` pane that keeps the size in pixels that the user last gave it.
import { Splitter } from 'reka-ui/namespaced';
import { computed } from 'vue';
import { remembered } from '../state/remembered.ts';

const { name, side, sizePx } = defineProps<{
  name: string;
  side: 'left' | 'right' | 'bottom';
  sizePx: number;
  minPx: number;
}>();

const chosenPx = remembered(`pane.${name}`, sizePx);
const initialPx = chosenPx.value;
const parts = computed(() => (side === 'left' ? ['side', 'handle', 'main'] : ['main', 'handle', 'side']));
</script>

<template>
  <Splitter.Group :direction="side === 'bottom' ? 'vertical' : 'horizontal'" :keyboard-resize-by="2">
    <template v-for="part in parts" :key="part">
      <Splitter.Panel v-if="part === 'main'" :min-size="25"><slot /></Splitter.Panel>
      <Splitter.Panel
        v-else-if="part === 'side'"
        size-unit="px"
        :default-size="initialPx"
        :min-size="minPx"
        @resize="chosenPx = Math.round($event)"
      >
        <slot name="side" />
      </Splitter.Panel>
      <Splitter.ResizeHandle v-else class="handle" v-bind="{ 'aria-label': `Resize ${name}` }" />
    </template>
  </Splitter.Group>
</template>

<style scoped>
.handle {
  z-index: 2;
  flex: 0 0 1px;
  outline: none;
  background: var(--border);
}

.handle:is(:focus-visible, [data-state='hover'], [data-state='drag']) {
  background: var(--accent);
  box-shadow: 0 0 0 1px var(--accent);
}
</style>
