<script setup lang="ts">
import { useId } from 'vue';

defineProps<{ label: string; hint?: string }>();
const checked = defineModel<boolean>({ required: true });
const id = useId();
</script>

<template>
  <div class="check">
    <input :id="id" v-model="checked" type="checkbox" :aria-describedby="hint && `${id}-hint`" />
    <label :for="id">{{ label }}</label>
    <p v-if="hint" :id="`${id}-hint`" class="muted">{{ hint }}</p>
  </div>
</template>

<style scoped>
.check {
  display: grid;
  grid-template-columns: auto 1fr;
  gap: 0 7px;
  align-content: start;
}

input {
  margin: 2px 0 0;
  accent-color: var(--accent);
}

input:focus-visible {
  outline-offset: 1px;
}

p {
  grid-column: 2;
  font-size: var(--text-small);
}
</style>
