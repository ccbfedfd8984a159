<script setup lang="ts">
import DetailPane from '../detail/DetailPane.vue';
import { capture } from '../state/place.ts';
import EmptyState from '../ui/EmptyState.vue';
import SplitPane from '../ui/SplitPane.vue';
import LadderList from './LadderList.vue';
</script>

<template>
  <SplitPane v-if="capture" name="ladder detail" side="right" :size-px="290" :min-px="280">
    <LadderList :key="capture.id" :capture="capture" />
    <template #side><DetailPane /></template>
  </SplitPane>
  <EmptyState v-else title="Nothing to draw" advice="Open a capture or run a line to see who says what to whom." />
</template>
