<script setup lang="ts">
// What the trace and the ladder share: scrolling, selection, Find and the menu. The slots give each row its cells.
import { computed, useTemplateRef } from 'vue';
import type { CaptureState } from '../../src-shared/api/captures.ts';
import type { TraceRow } from '../../src-shared/api/trace.ts';
import { counted } from '../../src-shared/base/text.ts';
import { filter, place, selectedFrames } from '../state/place.ts';
import { wholePercent } from '../ui/percent.ts';
import UiContextMenu from '../ui/UiContextMenu.vue';
import UiNotice from '../ui/UiNotice.vue';
import VirtualList from '../ui/VirtualList.vue';
import { bar, cancelSearch, searchStatus } from './find.ts';
import FindBar from './FindBar.vue';
import { selectionMenu } from './menu.ts';
import NoFrames from './NoFrames.vue';
import type { TraceRows } from './rows.ts';
import SearchStatus from './SearchStatus.vue';
import { select, useSelection } from './selection.ts';

const { rows, rowHeightPx } = defineProps<{
  capture: CaptureState;
  rows: TraceRows;
  label: string;
  rowHeightPx: number;
  /** As CSS's `grid-template-columns`. */
  columns: string;
}>();
const list = useTemplateRef('list');
const { page, problem, following, range, rowAt } = rows;
const { index: current, isSelected, choose, onKey } = useSelection(rows, list);
defineExpose({ reveal: (row: number) => list.value?.reveal(row) });

const activeId = computed(() => {
  const [first, end] = range.value;
  const index = current.value ?? -1;
  return first <= index && index < end ? `trace-row-${index}` : undefined;
});

function classesOf(row: TraceRow | undefined): unknown[] {
  return [row?.kind, row?.kind !== 'idle' && row?.severity, { 'in-fold': row?.kind === 'frame' && row.inFold }];
}

/** Where the button went down, while it is held. */
let pressedY: number | undefined;

// On pressing, not on clicking: a live line moves the row before the button is let go.
function onPress(event: MouseEvent, index: number): void {
  const row = rowAt(index);
  if (row && event.button === 2 && !isSelected(index)) select(row);
  if (!row || event.button !== 0) return;
  choose(row, event.shiftKey);
  pressedY = event.clientY;
  window.addEventListener('mouseup', () => (pressedY = undefined), { once: true });
}

function onDrag(event: MouseEvent, index: number): void {
  const row = rowAt(index);
  const hasMoved =
    pressedY !== undefined && (place.value.anchor || Math.abs(event.clientY - pressedY) > rowHeightPx / 2);
  if (!row || !hasMoved || index === current.value) return;
  select(row, true);
  // One row more, so that dragging along an edge scrolls.
  list.value?.reveal(Math.max(0, index + Math.sign(event.clientY - pressedY!)));
}
</script>

<template>
  <div class="frames" @keydown.esc="cancelSearch">
    <UiNotice v-if="capture.problem" tone="error">
      <strong>This capture is incomplete.</strong> {{ capture.problem }}
    </UiNotice>
    <slot name="above" />
    <FindBar v-if="bar" :capture="capture" />
    <UiContextMenu :groups="selectionMenu">
      <div class="rows" :style="{ '--columns': columns, '--row-height': `${rowHeightPx}px` }">
        <VirtualList
          v-if="page"
          id="trace-rows"
          ref="list"
          v-model:top="place.topRow"
          class="mono"
          role="grid"
          :aria-label="label"
          aria-multiselectable="true"
          :aria-rowcount="page.rowCount + 1"
          :aria-activedescendant="activeId"
          :count="page.rowCount"
          :row-height-px="rowHeightPx"
          :stick-to-end="following"
          @range="(first, end) => (range = [first, end])"
          @scrolled="place.follow = $event && capture.kind === 'live'"
          @keydown="onKey"
        >
          <template #header><slot name="head" /></template>
          <template #default="{ first, end }">
            <div
              v-for="index in Array.from({ length: end - first }, (_, offset) => first + offset)"
              :id="`trace-row-${index}`"
              :key="index"
              role="row"
              class="row"
              :class="[classesOf(rowAt(index)), { current: index === current }]"
              :aria-rowindex="index + 2"
              :aria-selected="isSelected(index)"
              @mousedown="onPress($event, index)"
              @mousemove="onDrag($event, index)"
            >
              <slot :index="index" :row="rowAt(index)" />
            </div>
          </template>
        </VirtualList>
        <NoFrames v-if="problem || page?.rowCount === 0" class="none" :problem="problem" :building="page?.building" />
      </div>
    </UiContextMenu>
    <div class="tally muted">
      <span v-if="page && (filter || page.building !== undefined)">
        {{ page.frameCount.toLocaleString('en-US') }} of {{ counted(capture.lastFrame, 'frame') }} shown
        <template v-if="page.building !== undefined">· searching, {{ wholePercent(page.building) }}</template>
      </span>
      <span v-if="place.anchor && selectedFrames && selectedFrames.first < selectedFrames.last"
        >Frames {{ selectedFrames.first }} to {{ selectedFrames.last }} selected</span
      >
      <SearchStatus v-if="searchStatus && !bar" />
    </div>
  </div>
</template>

<style scoped>
.frames {
  display: flex;
  flex-direction: column;
  height: 100%;
}

.rows {
  position: relative;
  container-type: inline-size;
  flex: 1;
  min-height: 0;
}

/* The heading too. */
.rows :deep([role='row']) {
  display: grid;
  grid-template-columns: var(--columns);
  column-gap: var(--column-gap);
  align-items: var(--cell-alignment, normal);
  height: var(--row-height);
  padding: 0 var(--row-end-padding) 0 8px;
  line-height: var(--row-height);
  white-space: nowrap;
}

.row {
  cursor: default;
  user-select: none;
}

.idle,
.event,
.in-fold {
  background: var(--surface-panel);
}

.in-fold {
  box-shadow: inset 2px 0 var(--border-strong);
}

.row.idle {
  cursor: pointer;
}

.row:hover {
  background: var(--surface-hover);
}

.row.warning {
  background: var(--warning-surface);
}

.row.error {
  background: var(--error-surface);
}

.row[aria-selected='true'] {
  background: var(--surface-selected);
  box-shadow: inset 3px 0 var(--accent);
}

/* With a row selected, the row shows the focus. */
[aria-activedescendant] {
  outline: none;
}

:focus-visible > * .row.current {
  outline: 1px solid var(--accent);
  outline-offset: -1px;
}

.none {
  position: absolute;
  inset: 0;
}

.tally:empty {
  display: none;
}

.tally {
  display: flex;
  gap: 22px;
  white-space: nowrap;
  padding: 3px var(--gutter);
  border-top: 1px solid var(--border);
  font-size: var(--text-small);
}
</style>
