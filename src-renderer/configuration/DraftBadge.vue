<script setup lang="ts">
import { editing } from './draft.ts';
</script>

<template>
  <span v-if="editing.draft" data-tone="warning" aria-hidden="true" title="It has a text that is not applied">•</span>
</template>
