<script setup lang="ts">
// The rows of the trace, drawn as arrows between the stations. The two share their place and their selection.
import { computed, useTemplateRef } from 'vue';
import type { CaptureState } from '../../src-shared/api/captures.ts';
import type { FrameRow, TraceRow } from '../../src-shared/api/trace.ts';
import { useAnalysis } from '../state/analysis.ts';
import { api } from '../state/engine.ts';
import { place } from '../state/place.ts';
import FrameGrid from '../trace/FrameGrid.vue';
import { type TraceRows, useTraceRows } from '../trace/rows.ts';
import { timeText } from '../trace/time.ts';
import { useElementSize } from '../ui/element-size.ts';
import LadderHead from './LadderHead.vue';
import LadderLine from './LadderLine.vue';
import { type Lanes, layOutLanes } from './lanes.ts';
import { tiesAmong } from './ties.ts';

const ROW_HEIGHT_PX = 28;
const CHARACTER_PX = 7.25;
const GAP_CHARACTERS = 7;
const TIES_PX = 16;
/** The padding, the gaps between columns and the scroll bar. */
const SPACING_PX = 60;

const { capture } = defineProps<{ capture: CaptureState }>();
const grid = useTemplateRef('grid');
const size = useElementSize(useTemplateRef('ladder'));
const rows: TraceRows = useTraceRows((row) => grid.value?.reveal(row));
const { page, onScreen, rowAt } = rows;
const { answer: stations } = useAnalysis((scope) => api().analysis.stations(scope));

function gapBefore(index: number): number | undefined {
  const [before, row] = [rowAt(index - 1), rowAt(index)];
  if (row?.kind === 'frame') return row.deltaUs;
  return row?.kind === 'idle' && before?.kind === 'frame' ? row.timeUs - before.timeUs : undefined;
}

const figuresPx = computed(() =>
  [
    Math.max(3, String(capture.lastFrame).length),
    Math.max(6, ...onScreen.value.map((row) => timeText(row).length)),
    GAP_CHARACTERS,
  ].map((characters) => Math.ceil(characters * CHARACTER_PX)),
);

// The same object while nothing changes, so that rows are not drawn again.
const lanes = computed<Lanes>((previous) => {
  const known = stations.value ?? [];
  const sharedPx = size.width - SPACING_PX - TIES_PX - figuresPx.value.reduce((sum, px) => sum + px);
  const next = layOutLanes(
    known,
    onScreen.value.filter((row) => row.kind === 'frame'),
    sharedPx,
  );
  return previous && JSON.stringify(next) === JSON.stringify(previous) ? previous : next;
});
const template = computed(
  () => `${[...figuresPx.value, TIES_PX + lanes.value.widthPx].map((px) => `${px}px`).join(' ')} minmax(0, 1fr)`,
);

// Kept when it scrolls out of the fetched rows, since its bracket may reach far.
const selected = computed<FrameRow | undefined>((previous) => {
  const isSelectedFrame = (row: TraceRow): row is FrameRow => row.kind === 'frame' && row.n === place.value.frame;
  return [...(page.value?.rows ?? []), ...(previous ? [previous] : [])].find(isSelectedFrame);
});
const ties = computed(() => tiesAmong(page.value?.rows ?? [], selected.value));
</script>

<template>
  <div ref="ladder" class="ladder">
    <FrameGrid ref="grid" label="Ladder" v-bind="{ capture, rows }" :row-height-px="ROW_HEIGHT_PX" :columns="template">
      <template #head><LadderHead :lanes="lanes" /></template>
      <template #default="{ row, index }">
        <LadderLine :row="row" :time="row && timeText(row)" :gap-us="gapBefore(index)" :lanes="lanes" :ties="ties" />
      </template>
    </FrameGrid>
  </div>
</template>

<style scoped>
.ladder {
  --column-gap: 8px;
  --row-end-padding: 4px;

  height: 100%;
}
</style>
