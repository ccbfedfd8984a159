<script setup lang="ts" generic="Row">
// A sortable table, for up to some hundreds of rows. VirtualList is for more.
import { computed } from 'vue';
import { resumable } from '../state/remembered.ts';
import type { Column } from './table.ts';
import UiIcon from './UiIcon.vue';

const { label, columns, rows } = defineProps<{
  label: string;
  columns: Column<Row>[];
  rows: readonly Row[];
  rowKey: (row: Row) => string | number;
}>();

const order = resumable(`order.${label}`, { column: 0, ascending: true });
const collator = new Intl.Collator('en', { numeric: true });

const sorted = computed(() => {
  const { value } = columns[order.value.column] ?? columns[0]!;
  const compare = (a: string | number, b: string | number): number =>
    typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(String(a), String(b));
  return rows.toSorted((a, b) => compare(value(a), value(b)) * (order.value.ascending ? 1 : -1));
});

function sortBy(column: number): void {
  order.value = { column, ascending: column !== order.value.column || !order.value.ascending };
}

function sortOf(column: number): 'ascending' | 'descending' | undefined {
  if (column !== order.value.column) return undefined;
  return order.value.ascending ? 'ascending' : 'descending';
}
</script>

<template>
  <table :aria-label="label">
    <thead>
      <tr>
        <th
          v-for="(column, index) in columns"
          :key="index"
          :class="column.kind"
          :style="{ minWidth: `${column.minWidthPx ?? 0}px` }"
          :aria-sort="sortOf(index)"
          scope="col"
        >
          <button type="button" @click="sortBy(index)">{{ column.label }}<UiIcon name="down" /></button>
        </th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="row in sorted" :key="rowKey(row)">
        <td v-for="(column, index) in columns" :key="index" :class="column.kind" :data-tone="column.tone?.(row)">
          {{ (column.text ?? column.value)(row) }}
        </td>
      </tr>
    </tbody>
    <tfoot v-if="columns.some((column) => column.total)">
      <tr>
        <td v-for="(column, index) in columns" :key="index" :class="column.kind">{{ column.total }}</td>
      </tr>
    </tfoot>
  </table>
</template>

<style scoped>
table {
  width: 100%;
  border-spacing: 0;
  white-space: nowrap;
}

th,
td {
  height: calc(var(--row-height) + 2px);
  padding: 0 8px;
  text-align: left;
}

:is(th, td):first-child {
  padding-left: var(--gutter);
}

:is(th, td):last-child {
  padding-right: var(--gutter);
}

.figure + :not(.figure) {
  padding-left: 28px;
}

th {
  position: sticky;
  top: 0;
  border-bottom: 1px solid var(--border);
  background: var(--surface);
  color: var(--text-muted);
  font-size: var(--text-small);
  font-weight: 400;
}

th button {
  display: inline-flex;
  gap: 2px;
  align-items: center;
  height: var(--row-height);
}

th.figure button {
  flex-direction: row-reverse;
}

th:not([aria-sort]) svg {
  visibility: hidden;
}

th[aria-sort='ascending'] svg {
  rotate: 180deg;
}

.figure {
  text-align: right;
}

td.figure,
td.code {
  font-family: var(--font-mono);
  font-size: var(--text-small);
}

tbody tr:hover {
  background: var(--surface-hover);
}

tfoot td {
  border-top: 1px solid var(--border);
  font-weight: 600;
}
</style>
