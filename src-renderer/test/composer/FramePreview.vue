<script setup lang="ts">
// The frame as the trace will decode it.
import { computed } from 'vue';
import { toSpacedHex } from '../../../src-shared/base/hex.ts';
import { counted } from '../../../src-shared/base/text.ts';
import { frameDetail } from '../../../src-shared/decode/detail.ts';
import { computeFcs } from '../../../src-shared/frame/fcs.ts';
import type { Direction } from '../../../src-shared/frame/record.ts';
import type { ComposedFrame } from '../../../src-shared/tester/frame-text.ts';
import { describeFrame } from '../../../src-shared/tester/lone-frame.ts';
import UiFold from '../../ui/UiFold.vue';
import UiNotice from '../../ui/UiNotice.vue';
import FactList from '../FactList.vue';
import { asReceived, flawOf } from './preview.ts';

const BYTES_SHOWN = 64;

const { frame, direction } = defineProps<{ frame: ComposedFrame; direction: Direction }>();
const analyzed = computed(() => asReceived(frame, direction));
const flaw = computed(() => flawOf(analyzed.value));
const sections = computed(() =>
  frameDetail(analyzed.value).map(({ label, children = [] }) => ({
    label,
    facts: children.map((field) => [field.label, field.text ?? ''] as const),
  })),
);
const ending = computed(() => {
  const fcs = frame.fcs ?? computeFcs(frame.bytes);
  return frame.abort ? 'abort' : `FCS ${toSpacedHex(Uint8Array.of(fcs & 0xff, fcs >> 8))}`;
});
</script>

<template>
  <div class="preview" role="group" aria-label="Preview">
    <h2>{{ describeFrame(analyzed) }}</h2>
    <p class="mono">
      {{ toSpacedHex(frame.bytes.subarray(0, BYTES_SHOWN)) }}
      <span class="muted">
        {{ frame.bytes.length > BYTES_SHOWN ? `… ${counted(frame.bytes.length, 'byte')} ` : '' }}· {{ ending }}
      </span>
    </p>
    <UiNotice v-if="flaw" tone="warning">Not legal: {{ flaw }}. You can send it all the same.</UiNotice>
    <UiFold>
      <template #heading>Fields</template>
      <div v-for="({ label, facts }, index) in sections" :key="index">
        <h3>{{ label }}</h3>
        <FactList :facts="facts" />
      </div>
    </UiFold>
  </div>
</template>

<style scoped>
.preview {
  --label-width: 120px;
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 6px;
  padding: 10px 10px 4px;
  border: 1px solid var(--border);
  border-radius: var(--radius);
  background: var(--surface-sunken);
  overflow-wrap: anywhere;
}
</style>
