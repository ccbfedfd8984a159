<script setup lang="ts">
import { computed, useTemplateRef } from 'vue';
import type { CaptureState } from '../../src-shared/api/captures.ts';
import { counted } from '../../src-shared/base/text.ts';
import { filter, place, selectedFrames } from '../state/place.ts';
import { token } from '../theme/theme.ts';
import UiContextMenu from '../ui/UiContextMenu.vue';
import UiNotice from '../ui/UiNotice.vue';
import VirtualList from '../ui/VirtualList.vue';
import { traceColumns, type TraceColumn } from './columns.ts';
import { bar, cancelSearch, searchStatus } from './find.ts';
import FindBar from './FindBar.vue';
import { selectionMenu } from './menu.ts';
import NoFrames from './NoFrames.vue';
import { useTraceRows } from './rows.ts';
import SearchStatus from './SearchStatus.vue';
import { select, useSelection } from './selection.ts';
import TraceLine from './TraceLine.vue';
import TraceTimeline from './TraceTimeline.vue';

const { capture } = defineProps<{ capture: CaptureState }>();
const rowHeightPx = Number.parseInt(token('row-height'));
const list = useTemplateRef('list');
const rows = useTraceRows((row) => list.value?.reveal(row));
const { page, problem, following, range, onScreen, rowAt } = rows;
const { index: current, isSelected, choose, onKey } = useSelection(rows, () => list.value!);

// The same array while nothing changes, so that rows are not drawn again.
const columns = computed<TraceColumn[]>((previous) => {
  const withPort = place.value.port === undefined && capture.ports.length > 1;
  const next = traceColumns(capture, withPort, page.value?.rows);
  return previous && onScreen.value.length > 0 && JSON.stringify(next) === JSON.stringify(previous) ? previous : next;
});
const template = computed(() => `${columns.value.map(({ width }) => `${width}ch`).join(' ')} minmax(0, 1fr)`);
const activeId = computed(() => {
  const [first, end] = range.value;
  const index = current.value ?? -1;
  return first <= index && index < end ? `trace-row-${index}` : undefined;
});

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
  <div class="trace" @keydown.esc="cancelSearch">
    <UiNotice v-if="capture.problem" tone="error">
      <strong>This capture is incomplete.</strong> {{ capture.problem }}
    </UiNotice>
    <TraceTimeline :on-screen="onScreen" />
    <FindBar v-if="bar" :capture="capture" />
    <UiContextMenu :groups="selectionMenu">
      <div class="rows" :style="{ '--columns': template }">
        <VirtualList
          v-if="page"
          id="trace-rows"
          ref="list"
          v-model:top="place.topRow"
          class="mono"
          role="grid"
          aria-label="Frames"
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
          <template #header>
            <div class="row head" role="row" aria-rowindex="1">
              <span v-for="{ id, label, figure } in columns" :key="id" role="columnheader" :class="{ figure }">
                {{ label }}
              </span>
              <span role="columnheader">Summary</span>
            </div>
          </template>
          <template #default="{ first, end }">
            <TraceLine
              v-for="index in Array.from({ length: end - first }, (_, offset) => first + offset)"
              :key="index"
              class="row"
              :index="index"
              :row="rowAt(index)"
              :columns="columns"
              :selected="isSelected(index)"
              :current="index === current"
              @mousedown="onPress($event, index)"
              @mousemove="onDrag($event, index)"
            />
          </template>
        </VirtualList>
        <NoFrames v-if="problem || page?.rowCount === 0" class="none" :problem="problem" :building="page?.building" />
      </div>
    </UiContextMenu>
    <div class="tally muted">
      <span v-if="page && (filter || page.building !== undefined)">
        {{ page.frameCount.toLocaleString('en-US') }} of {{ counted(capture.lastFrame, 'frame') }} shown
        <template v-if="page.building !== undefined">· searching, {{ Math.floor(100 * page.building) }}%</template>
      </span>
      <span v-if="place.anchor && selectedFrames && selectedFrames.first < selectedFrames.last"
        >Frames {{ selectedFrames.first }} to {{ selectedFrames.last }} selected</span
      >
      <SearchStatus v-if="searchStatus && !bar" />
    </div>
  </div>
</template>

<style scoped>
.trace {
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

.row {
  display: grid;
  grid-template-columns: var(--columns);
  column-gap: clamp(9px, 1.6cqw, 18px);
  align-items: baseline;
  height: var(--row-height);
  line-height: var(--row-height);
  padding: 0 var(--gutter) 0 8px;
  white-space: nowrap;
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
