<script setup lang="ts">
import { computed } from 'vue';
import { SIGNAL_NAMES, type Signals } from '../../src-shared/frame/record.ts';

const { signals } = defineProps<{ signals: Signals }>();
const known = computed(() => SIGNAL_NAMES.filter((name) => name in signals));
</script>

<template>
  <ul v-if="known.length > 0" aria-label="Modem signals">
    <li v-for="name in known" :key="name" :data-tone="signals[name] ? 'good' : 'neutral'">
      {{ name.toUpperCase() }}<span class="for-screen-readers"> {{ signals[name] ? 'on' : 'off' }}</span>
    </li>
  </ul>
</template>

<style scoped>
ul {
  display: flex;
  flex-wrap: wrap;
  gap: 3px;
  margin-top: 1px;
}

li {
  padding: 1px 5px;
  border-radius: 3px;
  background: var(--tone-surface);
  font-size: var(--text-tiny);
  font-weight: 500;
}

[data-tone='neutral'] {
  background: none;
  box-shadow: inset 0 0 0 1px var(--border-strong);
  text-decoration: line-through;
}
</style>
