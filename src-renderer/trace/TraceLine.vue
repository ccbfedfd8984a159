<script setup lang="ts">
// The cells of one row of the trace: a frame, a run of idle polls, a line event, or a blank while it is being fetched.
import type { TraceRow } from '../../src-shared/api/trace.ts';
import UiIcon from '../ui/UiIcon.vue';
import type { TraceColumn } from './columns.ts';
import { timeText } from './time.ts';

defineProps<{ row?: TraceRow; columns: TraceColumn[] }>();
</script>

<template>
  <template v-if="row?.kind === 'frame'">
    <span v-for="{ id, figure, text } in columns" :key="id" role="gridcell" :class="[id, row.direction, { figure }]">
      {{ text(row) }}
    </span>
    <span role="gridcell" class="summary" :data-tone="row.severity" :title="row.summary">
      <span v-if="row.severity" role="img" :aria-label="row.severity"><UiIcon :name="row.severity" /></span>
      <span
        v-if="row.injected"
        role="img"
        aria-label="Injected fault"
        :title="`Injected by zscope: ${row.injected}`"
        data-tone="note"
        ><UiIcon name="injected"
      /></span>
      <span v-if="row.comment" role="img" aria-label="Comment" :title="row.comment" data-tone="note"
        ><UiIcon name="comment"
      /></span>
      <span class="truncated">{{ row.summary.slice(0, row.summary.length - (row.remarks?.length ?? 0)) }}</span>
      <span v-if="row.remarks" class="remarks truncated">{{ row.remarks }}</span>
    </span>
  </template>
  <template v-else-if="row?.kind === 'event'">
    <span role="gridcell" class="time figure">{{ timeText(row) }}</span>
    <span v-if="columns.some(({ id }) => id === 'port')" role="gridcell" class="port">{{ row.port }}</span>
    <span role="gridcell" class="happening truncated" :data-tone="row.severity ?? 'note'" :title="row.summary">
      <UiIcon :name="row.severity ?? 'signal'" /> {{ row.summary }}
    </span>
  </template>
  <span v-else role="gridcell" class="fold truncated" :aria-expanded="row?.expanded">
    <template v-if="row"><UiIcon :name="row.expanded ? 'down' : 'right'" /> {{ row.summary }}</template>
  </span>
</template>

<style scoped>
.command {
  --side: var(--command);
}

.response {
  --side: var(--response);
}

.figure {
  justify-self: end;
}

.n,
.time,
.port,
.length {
  color: var(--text-muted);
}

.port {
  overflow: hidden;
  text-overflow: ellipsis;
}

.direction,
.type {
  color: var(--side);
}

.type {
  font-weight: 700;
}

.summary {
  display: flex;
  font: var(--text-size) / var(--row-height) var(--font-text);
}

.summary [role='img'] {
  margin-right: 4px;
}

/* The frame's own words give way first. */
.remarks {
  flex: none;
  max-width: 75%;
  white-space: pre;
}

.event .time {
  grid-column: 2;
}

.happening {
  grid-column: span 8;
  font-family: var(--font-text);
}

.fold {
  grid-column: 2 / -1;
  color: var(--text-muted);
  font-family: var(--font-text);
}
</style>
