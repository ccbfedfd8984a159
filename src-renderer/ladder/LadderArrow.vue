<script setup lang="ts">
// One frame between its two ends. Data is heavy with a solid head, a retransmission is dashed, a damaged frame ends in
// a cross and a dropped one in a bar. A bolt marks an injected fault, and a clock a poll that timed out.
import { computed } from 'vue';
import type { FrameRow } from '../../src-shared/api/trace.ts';
import { wasDropped } from '../../src-shared/frame/faults.ts';
import { LABEL_SPAN_PX, laneOf, type Lanes, PRIMARY_X } from './lanes.ts';
import { arrowLabel, carriesData, isBroadcast, isDamaged, isResent, timedOut } from './steps.ts';

const LINE_Y = 19;
const ROW_END_Y = 28;
/** A frame that its receiver did not take stops this far from it. */
const SHORT_PX = 12;

const { row, lanes } = defineProps<{ row: FrameRow; lanes: Lanes }>();

const reached = computed(() =>
  isBroadcast(row) ? lanes.lanes.filter(({ station }) => (station?.port ?? row.port) === row.port) : [],
);
const lane = computed(() => reached.value.at(-1) ?? laneOf(lanes, row));

const arrow = computed(() => {
  const stationX = lane.value?.x ?? PRIMARY_X + LABEL_SPAN_PX - SHORT_PX;
  const [from, goal, sign] = row.direction === 'command' ? [PRIMARY_X, stationX, 1] : [stationX, PRIMARY_X, -1];
  const to = goal - sign * (isDamaged(row) || wasDropped(row) ? SHORT_PX : 3);
  const back = -7 * sign;
  let head = `m${back} -4L${to} ${LINE_Y}l${back} 4${carriesData(row) ? 'z' : ''}`;
  if (isDamaged(row)) head = 'm-4 -4l8 8m0 -8l-8 8';
  if (wasDropped(row)) head = 'm0 -5v10';
  return { shaft: `M${from} ${LINE_Y}H${to}`, head: `M${to} ${LINE_Y}${head}` };
});

/** The secondary has the turn from its poll to its final. */
const turn = computed(() => {
  const { poll, final } = row.related ?? {};
  if (!lane.value || isBroadcast(row) || (poll ?? final) === undefined) return undefined;
  const [top, bottom] = poll === undefined ? [LINE_Y, ROW_END_Y] : [0, row.pf === false ? ROW_END_Y : LINE_Y];
  return `M${lane.value.x} ${top}V${bottom}`;
});
</script>

<template>
  <g :class="[row.direction, { data: carriesData(row), resent: isResent(row), damaged: isDamaged(row) }]">
    <path v-if="turn" class="turn" :d="turn" />
    <path class="shaft" :d="arrow.shaft" />
    <path class="head" :d="arrow.head" />
    <circle v-for="{ x } in reached.slice(0, -1)" :key="x" :cx="x" :cy="LINE_Y" r="2" fill="currentColor" />
    <text :x="PRIMARY_X + LABEL_SPAN_PX / 2" :y="LINE_Y - 6">{{ arrowLabel(row) }}</text>
    <path v-if="row.injected" class="bolt" d="M8 5l-6 9h4l-1 7 6-9h-4z" />
    <g v-if="timedOut(row)" class="clock" :transform="`translate(${PRIMARY_X - 8} ${LINE_Y})`">
      <circle r="5.5" />
      <path d="M0 -3v3l2 1.5" />
    </g>
  </g>
</template>

<style scoped>
.command {
  color: var(--command);
}

.response {
  color: var(--response);
}

.resent,
.clock {
  color: var(--warning);
}

.damaged {
  color: var(--error);
}

.shaft,
.head,
.clock {
  fill: none;
  stroke: currentColor;
  stroke-linejoin: round;
  stroke-width: 1.2;
}

.data .shaft {
  stroke-width: 2.5;
}

.data .head {
  fill: currentColor;
}

.damaged .head {
  stroke-width: 2;
}

.resent .shaft {
  stroke-dasharray: 6 3;
}

.turn {
  stroke: var(--plot);
  stroke-width: 6;
}

.bolt {
  fill: var(--accent);
}

text {
  fill: currentColor;
  font-size: 11px;
  text-anchor: middle;
}

.data text {
  font-weight: 700;
}
</style>
