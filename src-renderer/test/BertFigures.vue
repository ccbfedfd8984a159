<script setup lang="ts">
import { computed } from 'vue';
import { counted } from '../../src-shared/base/text.ts';
import { bertRows, formatRate } from '../../src-shared/tester/bert-text.ts';
import type { BertResult } from '../../src-shared/tester/tools.ts';
import UiIcon from '../ui/UiIcon.vue';
import FactList from './FactList.vue';

const { result } = defineProps<{ result: BertResult }>();
const failedCount = computed(() => result.frames - result.good);
const tone = computed(() => (failedCount.value > 0 ? 'error' : 'good'));
const rate = computed(() => {
  const [low, high] = result.bitErrorRateRange;
  return high === 1 ? `above ${formatRate(low)}` : formatRate(result.bitErrorRate);
});
</script>

<template>
  <template v-if="result.frames > 0">
    <p class="headline" :data-tone="tone">
      <UiIcon :name="tone" />
      <template v-if="failedCount === 0">No errors in {{ counted(result.frames, 'frame') }}</template>
      <template v-else>
        {{ failedCount.toLocaleString('en-US') }} of {{ counted(result.frames, 'frame') }} failed · bit error rate
        {{ rate }}
      </template>
    </p>
    <FactList :facts="bertRows(result)" />
  </template>
</template>

<style scoped>
.headline {
  display: flex;
  gap: 8px;
  align-items: center;
  font-size: 16px;
  font-weight: 600;
}
</style>
