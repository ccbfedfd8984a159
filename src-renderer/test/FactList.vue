<script setup lang="ts">
defineProps<{ facts: readonly (readonly [label: string, text: string])[] }>();
</script>

<template>
  <dl>
    <template v-for="([label, text], index) in facts" :key="index">
      <dt class="muted">{{ label }}</dt>
      <dd>{{ text }}</dd>
    </template>
  </dl>
</template>

<style scoped>
dl {
  display: grid;
  grid-template-columns: minmax(var(--label-width, 0), max-content) minmax(0, 1fr);
  gap: 3px 16px;
  margin: 0;
}

dd {
  margin: 0;
  overflow-wrap: anywhere;
}
</style>
