<script setup lang="ts">
// One row of the trace: a frame, a run of idle polls, or a blank while it is being fetched.
import type { TraceRow } from '../../src-shared/api/trace.ts';
import UiIcon from '../ui/UiIcon.vue';
import type { TraceColumn } from './columns.ts';

defineProps<{ index: number; row?: TraceRow; columns: TraceColumn[]; selected: boolean }>();
defineEmits<{ choose: [row: TraceRow] }>();
</script>

<template>
  <!-- On pressing, not on clicking: a live line moves the row before the button is let go. -->
  <div
    :id="`trace-row-${index}`"
    role="row"
    :aria-rowindex="index + 2"
    :aria-selected="selected"
    :class="row?.kind === 'frame' ? [row.direction, row.severity, { 'in-fold': row.inFold }] : row?.kind"
    @mousedown.left="row && $emit('choose', row)"
  >
    <template v-if="row?.kind === 'frame'">
      <span v-for="{ id, figure, text } in columns" :key="id" role="gridcell" :class="[id, { figure }]">
        {{ text(row) }}
      </span>
      <span role="gridcell" class="summary truncated" :data-tone="row.severity" :title="row.summary">
        <template v-if="row.severity">
          <UiIcon :name="row.severity" /><span class="for-screen-readers">{{ row.severity }}: </span>
        </template>
        {{ row.summary }}
      </span>
    </template>
    <span v-else-if="row?.kind === 'idle'" role="gridcell" class="fold truncated" :aria-expanded="row.expanded">
      <UiIcon :name="row.expanded ? 'down' : 'right'" /> {{ row.summary }}
    </span>
    <span v-else role="gridcell" class="fold truncated" :data-tone="row?.severity">{{ row?.summary }}</span>
  </div>
</template>

<style scoped>
[role='row'] {
  cursor: default;
  user-select: none;
}

.command {
  --side: var(--command);
}

.response {
  --side: var(--response);
}

.idle,
.in-fold {
  background: var(--surface-panel);
}

.in-fold {
  box-shadow: inset 2px 0 var(--border-strong);
}

[role='row'].idle {
  cursor: pointer;
}

[role='row']:hover {
  background: var(--surface-hover);
}

[role='row'].error {
  background: var(--error-surface);
}

[role='row'][aria-selected='true'] {
  background: var(--surface-selected);
  box-shadow: inset 3px 0 var(--accent);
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
  font: var(--text-size) / var(--row-height) var(--font-text);
}

.summary svg {
  margin-right: 2px;
}

.fold {
  grid-column: 2 / -1;
  color: var(--text-muted);
  font-family: var(--font-text);
}
</style>
