<script setup lang="ts">
// Words of the analysis, in which each `frame 141` is a link.
import { computed } from 'vue';
import { goToFrame } from '../state/navigation.ts';

const { text } = defineProps<{ text: string }>();
/** Words and frame numbers take turns. */
const pieces = computed(() => text.split(/(?<=(?<![\w-])(?:frame|retransmission of) )([1-9]\d*)\b/i));
</script>

<template>
  <template v-for="(piece, index) in pieces" :key="index">
    <button
      v-if="index % 2"
      type="button"
      class="link"
      :aria-label="`Frame ${piece}`"
      @click="goToFrame(Number(piece))"
      v-text="piece"
    />
    <span v-else v-text="piece" />
  </template>
</template>

<style scoped>
.link {
  text-decoration: underline;
}
</style>
