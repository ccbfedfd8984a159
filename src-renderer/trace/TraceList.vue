<script setup lang="ts">
import { computed, useTemplateRef } from 'vue';
import type { CaptureState } from '../../src-shared/api/captures.ts';
import { place } from '../state/place.ts';
import { token } from '../theme/theme.ts';
import { traceColumns, type TraceColumn } from './columns.ts';
import FrameGrid from './FrameGrid.vue';
import { type TraceRows, useTraceRows } from './rows.ts';
import TraceLine from './TraceLine.vue';
import TraceTimeline from './TraceTimeline.vue';

const { capture } = defineProps<{ capture: CaptureState }>();
const rowHeightPx = Number.parseInt(token('row-height'));
const grid = useTemplateRef('grid');
const rows: TraceRows = useTraceRows((row) => grid.value?.reveal(row));
const { page, onScreen } = rows;

// The same array while nothing changes, so that rows are not drawn again.
const columns = computed<TraceColumn[]>((previous) => {
  const withPort = place.value.port === undefined && capture.ports.length > 1;
  const next = traceColumns(capture, withPort, page.value?.rows);
  return previous && onScreen.value.length > 0 && JSON.stringify(next) === JSON.stringify(previous) ? previous : next;
});
const template = computed(() => `${columns.value.map(({ width }) => `${width}ch`).join(' ')} minmax(0, 1fr)`);
</script>

<template>
  <FrameGrid ref="grid" class="trace" label="Frames" v-bind="{ capture, rows, rowHeightPx }" :columns="template">
    <template #above><TraceTimeline :on-screen="onScreen" /></template>
    <template #head>
      <div class="head" role="row" aria-rowindex="1">
        <span v-for="{ id, label, figure } in columns" :key="id" role="columnheader" :class="{ figure }">
          {{ label }}
        </span>
        <span role="columnheader">Summary</span>
      </div>
    </template>
    <template #default="{ row }"><TraceLine :row="row" :columns="columns" /></template>
  </FrameGrid>
</template>

<style scoped>
.trace {
  --column-gap: clamp(9px, 1.6cqw, 18px);
  --cell-alignment: baseline;
  --row-end-padding: var(--gutter);
}

.head {
  border-bottom: 1px solid var(--border);
  background: var(--surface);
}

.head span {
  color: var(--text-muted);
  font: 11.5px / var(--row-height) var(--font-text);
}

.head .figure {
  justify-self: end;
}
</style>
