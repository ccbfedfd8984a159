<script setup lang="ts">
// The cells of one row of the ladder: a frame, a run of idle polls, an event, or a blank while it is being fetched.
import { computed } from 'vue';
import type { TraceRow } from '../../src-shared/api/trace.ts';
import { formatDuration } from '../../src-shared/base/text.ts';
import { showsManyPorts } from '../state/analysis.ts';
import UiIcon from '../ui/UiIcon.vue';
import LadderArrow from './LadderArrow.vue';
import { type Lanes, PRIMARY_X } from './lanes.ts';
import { marksOf, noteOn, spokenArrow } from './steps.ts';
import { pieceOf, type Ties } from './ties.ts';

/** A silence this long stands out. */
const LONG_GAP_US = 500_000;

const { row, ties } = defineProps<{ row?: TraceRow; time?: string; gapUs?: number; lanes: Lanes; ties: Ties }>();

const frame = computed(() => (row?.kind === 'frame' ? row : undefined));
const marks = computed(() => (frame.value ? marksOf(frame.value) : []));
const note = computed(() => frame.value && noteOn(frame.value, ties.acknowledged.get(frame.value.n)));

function bracket(joined: number[][], x: number): string {
  if (!row) return '';
  const { up, down, joins } = pieceOf(joined, row);
  return `${up ? `M${x} 0V19` : ''}${down ? `M${x} 19V28` : ''}${joins ? `M${x} 19H16` : ''}`;
}
</script>

<template>
  <span role="gridcell" class="figure">{{ frame?.n }}</span>
  <span role="gridcell" class="figure">{{ time }}</span>
  <span role="gridcell" class="figure" :class="{ long: (gapUs ?? 0) >= LONG_GAP_US }">
    <template v-if="gapUs">{{ formatDuration(Math.max(0, gapUs) / 1000) }}</template>
  </span>
  <span role="gridcell" class="drawing" :aria-expanded="row?.kind === 'idle' ? row.expanded : undefined">
    <svg class="ties" aria-hidden="true">
      <path class="resend" :d="bracket(ties.resends, 9.5)" />
      <path class="family" :d="bracket([ties.family], 3)" />
    </svg>
    <svg :width="lanes.widthPx" aria-hidden="true">
      <path class="lifelines" :d="[PRIMARY_X, ...lanes.lanes.map(({ x }) => x)].map((x) => `M${x} 0v28`).join('')" />
      <LadderArrow v-if="frame" :row="frame" :lanes="lanes" />
    </svg>
    <span v-if="frame" class="for-screen-readers">{{ spokenArrow(frame) }}</span>
    <span v-else-if="row" class="banner truncated" :data-tone="(row.kind === 'event' && row.severity) || 'neutral'">
      <UiIcon v-if="row.kind === 'idle'" :name="row.expanded ? 'down' : 'right'" />
      <UiIcon v-else-if="row.kind === 'event'" :name="row.severity ?? 'signal'" />
      <template v-if="row.kind === 'event' && showsManyPorts">Port {{ row.port }} ·</template>
      {{ row.summary }}
    </span>
  </span>
  <span v-if="frame" role="gridcell" class="note truncated" :title="note">
    <template v-if="ties.roles.has(frame.n)"
      ><span class="mark role">{{ ties.roles.get(frame.n) }}</span
      >{{ ' ' }}</template
    >
    <template v-for="{ word, tone } in marks" :key="word"
      ><span class="mark" :data-tone="tone">{{ word }}</span
      >{{ ' ' }}</template
    >
    <span :data-tone="frame.severity ?? (frame.type === 'RR' ? 'neutral' : undefined)">
      <template v-if="frame.severity && marks.length === 0">
        <UiIcon :name="frame.severity" /><span class="for-screen-readers">{{ frame.severity }}:</span>
      </template>
      {{ note }}
    </span>
  </span>
</template>

<style scoped>
.figure {
  color: var(--text-muted);
  text-align: right;
}

.long {
  color: var(--text);
  font-weight: 700;
}

.drawing {
  position: relative;
  display: flex;
}

:not(.frame) > .drawing {
  grid-column: 4 / -1;
}

.drawing > svg {
  flex: none;
  height: 28px;
}

.ties {
  width: 16px;
  fill: none;
}

.resend {
  stroke: var(--warning);
  stroke-dasharray: 2 2;
}

.family {
  stroke: var(--accent);
  stroke-linecap: square;
  stroke-width: 2;
}

.lifelines {
  stroke: var(--border-strong);
  stroke-width: 2;
}

.banner {
  position: absolute;
  top: 4px;
  left: 30px;
  max-width: calc(100% - 30px);
  padding: 0 8px 0 4px;
  border: 1px solid var(--border);
  border-radius: 10px;
  background: var(--surface);
  font: var(--text-small) / 18px var(--font-text);
}

.note {
  position: relative;
  font: var(--text-small) / 28px var(--font-text);
}

.mark {
  padding: 1px 5px;
  border: 1px solid;
  border-radius: 4px;
  background: var(--tone-surface);
  font-size: 11px;
  font-weight: 600;
}

.role {
  border-color: var(--accent);
  background: var(--accent);
  color: var(--surface);
}
</style>
