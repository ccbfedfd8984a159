<script setup lang="ts">
/** `advice` says what to do next; the slot takes buttons that do it. */
defineProps<{ title: string; advice: string }>();
</script>

<template>
  <div class="empty">
    <strong>{{ title }}</strong>
    <p class="muted">{{ advice }}</p>
    <div v-if="$slots.default" class="actions"><slot /></div>
  </div>
</template>

<style scoped>
.empty {
  display: grid;
  gap: 4px;
  place-content: center;
  justify-items: center;
  height: 100%;
  padding: 24px;
  text-align: center;
}

p {
  max-width: 46ch;
}

.actions {
  display: flex;
  gap: 8px;
  margin-top: 10px;
}
</style>
