<script setup lang="ts">
// Scrolls through any number of rows of one height; the slot draws those from `first` up to `end`,
// under a `header` slot of the same height.
// The position is kept here, in rows. The browser's scroll bar only mirrors it, at a smaller scale when the list is
// taller than an element may be, and the wheel then moves the position itself so that no row is skipped.
import { computed, onActivated, useTemplateRef, watch } from 'vue';
import { useElementSize } from './element-size.ts';

/** Below every browser's limit, and small enough that positions stay exact to the pixel. */
const TALLEST_PX = 8_000_000;

const { count, rowHeightPx, stickToEnd } = defineProps<{ count: number; rowHeightPx: number; stickToEnd?: boolean }>();
/** The row at the top edge, with a fraction where it is partly scrolled out. */
const wantedTop = defineModel<number>('top', { default: 0 });
const emit = defineEmits<{
  range: [first: number, end: number];
  /** The user moved the list. */
  scrolled: [atEnd: boolean];
}>();

const scroller = useTemplateRef('scroller');
const size = useElementSize(scroller);
const pageRows = computed(() => Math.max(0, size.height / rowHeightPx - 1));
const lastTop = computed(() => Math.max(0, count - Math.floor(pageRows.value)));
const top = computed(() => (stickToEnd ? lastTop.value : withinList(wantedTop.value)));
const first = computed(() => Math.floor(top.value));
const end = computed(() => Math.min(count, Math.ceil(top.value + pageRows.value)));
const heightPx = computed(() => Math.min(TALLEST_PX, (count + 1) * rowHeightPx));
const travelPx = computed(() => Math.max(1, heightPx.value - size.height));
let mirroredPx = 0;

function withinList(row: number): number {
  return Math.max(0, Math.min(lastTop.value, row));
}

function mirror(): void {
  if (!scroller.value) return;
  const wantedPx = lastTop.value && (top.value / lastTop.value) * travelPx.value;
  // Setting it needlessly would cut short the browser's smooth scrolling.
  if (Math.abs(wantedPx - scroller.value.scrollTop) >= 1) scroller.value.scrollTop = wantedPx;
  mirroredPx = scroller.value.scrollTop;
}

function moveTo(row: number): void {
  wantedTop.value = withinList(row);
  emit('scrolled', row > lastTop.value - 0.1);
}

function onScroll(): void {
  // The event comes with the next frame, by when the list may be unmounted or in a hidden tab.
  if (!scroller.value?.isConnected) return;
  const { scrollTop, scrollHeight, clientHeight } = scroller.value;
  const isOurs = scrollTop === mirroredPx;
  const wasPushedByResize = scrollTop < mirroredPx && scrollTop >= scrollHeight - clientHeight - 1;
  mirroredPx = scrollTop;
  if (!isOurs && !wasPushedByResize) moveTo((scrollTop / travelPx.value) * lastTop.value);
}

function onWheel(event: WheelEvent): void {
  const isSideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
  if (event.ctrlKey || isSideways || lastTop.value === 0) return;
  event.preventDefault();
  const rowsPerUnit = [1 / rowHeightPx, 1, pageRows.value][event.deltaMode]!;
  moveTo(top.value + event.deltaY * rowsPerUnit);
}

/** Brings a row into view: by the least movement if it is near, else to the middle. */
function reveal(row: number): void {
  const nearest = Math.min(row, Math.max(top.value, row + 1 - pageRows.value));
  const isFar = Math.abs(nearest - top.value) > pageRows.value + 1;
  wantedTop.value = Math.max(0, isFar ? Math.round(row - pageRows.value / 2) : nearest);
}

watch([top, travelPx], mirror, { flush: 'post' });
watch([first, end], () => emit('range', first.value, end.value), { immediate: true });
// Letting go of the end leaves the list where it stands.
watch(top, () => stickToEnd && (wantedTop.value = top.value));
onActivated(mirror);
defineExpose({ reveal, pageRows });
</script>

<template>
  <div ref="scroller" class="scroller" tabindex="0" @scroll="onScroll" @wheel="onWheel">
    <div :style="{ height: `${heightPx}px` }">
      <div class="viewport" :style="{ height: `${Math.min(size.height, heightPx)}px` }">
        <div class="header" :style="{ height: `${rowHeightPx}px` }"><slot name="header" /></div>
        <div :style="{ translate: `0 ${Math.round((first - top) * rowHeightPx)}px` }">
          <slot :first="first" :end="end" />
        </div>
      </div>
    </div>
  </div>
</template>

<style scoped>
.scroller {
  height: 100%;
  overflow: hidden auto;
  overflow-anchor: none;
}

.header {
  position: relative;
  z-index: 1;
}

.viewport {
  position: sticky;
  top: 0;
  overflow: clip;
}
</style>
