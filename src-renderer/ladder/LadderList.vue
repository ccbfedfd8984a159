<script setup lang="ts">
// The rows of the trace, drawn as arrows between the stations. The two share their place and their selection.
import { computed, useTemplateRef } from 'vue';
import type { CaptureState } from '../../src-shared/api/captures.ts';
import type { FrameRow, TraceRow } from '../../src-shared/api/trace.ts';
import { useAnalysis } from '../state/analysis.ts';
import { api } from '../state/engine.ts';
import { place } from '../state/place.ts';
import { bar, cancelSearch, searchStatus } from '../trace/find.ts';
import FindBar from '../trace/FindBar.vue';
import { selectionMenu } from '../trace/menu.ts';
import NoFrames from '../trace/NoFrames.vue';
import { useTraceRows } from '../trace/rows.ts';
import SearchStatus from '../trace/SearchStatus.vue';
import { select, useSelection } from '../trace/selection.ts';
import { timeText } from '../trace/time.ts';
import { useElementSize } from '../ui/element-size.ts';
import UiContextMenu from '../ui/UiContextMenu.vue';
import UiNotice from '../ui/UiNotice.vue';
import VirtualList from '../ui/VirtualList.vue';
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
const list = useTemplateRef('list');
const size = useElementSize(useTemplateRef('ladder'));
const rows = useTraceRows((row) => list.value?.reveal(row));
const { page, problem, following, range, onScreen, rowAt } = rows;
const { index: current, isSelected, choose, onKey } = useSelection(rows, () => list.value!);
const { answer: stations } = useAnalysis((scope) => api().analysis.stations(scope));

const timeOf = (row: TraceRow | undefined): string => (row ? timeText(row) : '');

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

const activeId = computed(() => {
  const [first, end] = range.value;
  const index = current.value ?? -1;
  return first <= index && index < end ? `ladder-row-${index}` : undefined;
});

function press(index: number, { button, shiftKey }: MouseEvent): void {
  const row = rowAt(index);
  if (row && button === 0) choose(row, shiftKey);
  else if (row && button === 2 && !isSelected(index)) select(row);
}
</script>

<template>
  <div ref="ladder" class="ladder" :style="{ '--columns': template }" @keydown.esc="cancelSearch">
    <UiNotice v-if="capture.problem" tone="error">This capture is incomplete: {{ capture.problem }}</UiNotice>
    <FindBar v-if="bar" :capture="capture" />
    <UiContextMenu :groups="selectionMenu">
      <div class="rows">
        <VirtualList
          v-if="page"
          id="trace-rows"
          ref="list"
          v-model:top="place.topRow"
          class="mono"
          role="grid"
          aria-label="Ladder"
          aria-multiselectable="true"
          :aria-rowcount="page.rowCount + 1"
          :aria-activedescendant="activeId"
          :count="page.rowCount"
          :row-height-px="ROW_HEIGHT_PX"
          :stick-to-end="following"
          @range="(first, end) => (range = [first, end])"
          @scrolled="place.follow = $event && capture.kind === 'live'"
          @keydown="onKey"
        >
          <template #header><LadderHead class="row" :lanes="lanes" /></template>
          <template #default="{ first, end }">
            <LadderLine
              v-for="index in Array.from({ length: end - first }, (_, offset) => first + offset)"
              :id="`ladder-row-${index}`"
              :key="index"
              class="row"
              :aria-rowindex="index + 2"
              :aria-selected="isSelected(index)"
              :row="rowAt(index)"
              :time="timeOf(rowAt(index))"
              :gap-us="gapBefore(index)"
              :lanes="lanes"
              :ties="ties"
              @mousedown="press(index, $event)"
            />
          </template>
        </VirtualList>
        <NoFrames v-if="problem || page?.rowCount === 0" class="none" :problem="problem" :building="page?.building" />
      </div>
    </UiContextMenu>
    <SearchStatus v-if="searchStatus && !bar" class="status" />
  </div>
</template>

<style scoped>
.ladder {
  display: flex;
  flex-direction: column;
  height: 100%;
}

.rows {
  position: relative;
  flex: 1;
  min-height: 0;
}

.status {
  padding: 3px var(--gutter);
  border-top: 1px solid var(--border);
  font-size: var(--text-small);
}

.row {
  display: grid;
  grid-template-columns: var(--columns);
  column-gap: 8px;
  height: 28px;
  padding: 0 4px 0 8px;
  line-height: 28px;
  white-space: nowrap;
}

/* With a row selected, the row shows the focus. */
[aria-activedescendant] {
  outline: none;
}

:focus-visible > * .row[aria-selected='true'] {
  outline: 1px solid var(--accent);
  outline-offset: -1px;
}

.none {
  position: absolute;
  inset: 0;
}
</style>
