<script setup lang="ts">
// A heading that opens and closes what is under it.
import { useTemplateRef, watch } from 'vue';
import UiIcon from './UiIcon.vue';

const open = defineModel<boolean>('open', { default: false });
const element = useTemplateRef('element');

watch(open, () => open.value && element.value?.scrollIntoView({ block: 'nearest' }), { flush: 'post' });
</script>

<template>
  <div ref="element">
    <button type="button" :aria-expanded="open" @click="open = !open">
      <UiIcon :name="open ? 'down' : 'right'" /><slot name="heading" />
    </button>
    <div v-if="open" class="content"><slot /></div>
  </div>
</template>

<style scoped>
button {
  display: flex;
  gap: 6px;
  align-items: center;
  width: 100%;
  height: var(--control-height);
  padding: 0 4px;
  border-radius: 4px;
  white-space: nowrap;
}

button:hover {
  background: var(--surface-hover);
}

.content {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: var(--gutter);
  padding: 4px 0 var(--gutter) 24px;
}
</style>
