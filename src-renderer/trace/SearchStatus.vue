<script setup lang="ts">
import UiIcon from '../ui/UiIcon.vue';
import { cancelSearch, searchStatus } from './find.ts';
</script>

<template>
  <span role="status" class="status muted" :data-tone="searchStatus?.tone">
    <UiIcon v-if="searchStatus?.tone" :name="searchStatus.tone" />
    <span class="truncated" :title="searchStatus?.text">{{ searchStatus?.text }}</span>
    <button v-if="searchStatus?.isRunning" type="button" class="link" @click="cancelSearch">Cancel</button>
  </span>
</template>

<style scoped>
.status {
  display: flex;
  gap: 6px;
  align-items: center;
  min-width: 0;
  font-size: var(--text-small);
}
</style>
