<script setup lang="ts">
import { computed, nextTick, useId, watch } from 'vue';
import { setFilter } from '../state/navigation.ts';
import { filter } from '../state/place.ts';
import { remembered } from '../state/remembered.ts';
import UiIcon from '../ui/UiIcon.vue';
import type { Field } from './fields.ts';

const { fields } = defineProps<{ fields: Field[] }>();
/** Paths of the selected field, and of the one under the pointer. */
const chosen = defineModel<string>('chosen', { required: true });
const pointed = defineModel<string | undefined>('pointed');

const id = useId();
/** The first and last sections start open, and all else closed. These are the ones that the user has turned over. */
const turned = remembered<Record<string, boolean>>('open-fields', {});
const openAtFirst = computed(() => [fields[0]?.path, fields.findLast(({ ancestors }) => !ancestors.length)?.path]);
const isOpen = (path: string): boolean => turned.value[path] ?? openAtFirst.value.includes(path);
const shown = computed(() => fields.filter(({ ancestors }) => ancestors.every(isOpen)));
const index = computed(() => shown.value.findIndex(({ path }) => path === chosen.value));

/** A field inside a closed branch is pointed at through that branch. */
const pointedLine = computed(() => {
  const field = fields.find(({ path }) => path === pointed.value);
  return field?.ancestors.find((path) => !isOpen(path)) ?? field?.path;
});

function choose(field: Field): void {
  chosen.value = field.path;
  if (field.children?.length) turned.value[field.path] = !isOpen(field.path);
}

function moveTo(line: number): void {
  chosen.value = shown.value[Math.max(0, Math.min(shown.value.length - 1, line))]?.path ?? '';
}

function close({ path, children, ancestors }: Field): void {
  if (children?.length && isOpen(path)) turned.value[path] = false;
  else chosen.value = ancestors.at(-1) ?? path;
}

/** With Shift, it narrows the filter in force. */
function useAsFilter(field: Field, { shiftKey }: KeyboardEvent | MouseEvent): void {
  if (!field.filter) return choose(field);
  const present = /\|\||\bor\b/i.test(filter.value) ? `(${filter.value})` : filter.value;
  setFilter(shiftKey && present ? `${present} && ${field.filter}` : field.filter);
}

function turnAll(open: boolean): void {
  for (const { path, children } of fields) if (children?.length) turned.value[path] = open;
}

const KEYS: Record<string, (field: Field, event: KeyboardEvent) => unknown> = {
  ArrowDown: () => moveTo(index.value + 1),
  ArrowUp: () => moveTo(index.value - 1),
  Home: () => moveTo(0),
  End: () => moveTo(Infinity),
  ArrowRight: ({ path }, { ctrlKey }) => (ctrlKey ? turnAll(true) : (turned.value[path] = true)),
  ArrowLeft: (field, { ctrlKey }) => (ctrlKey ? turnAll(false) : close(field)),
  Enter: useAsFilter,
};

function onKey(event: KeyboardEvent): void {
  const run = KEYS[event.key];
  const field = shown.value[Math.max(0, index.value)];
  // With these, the keys move in the trace.
  const isForTrace = event.altKey || event.metaKey || (event.ctrlKey && !/Left|Right/.test(event.key));
  if (!run || !field || isForTrace) return;
  event.preventDefault();
  pointed.value = undefined;
  run(field, event);
}

watch(chosen, (now) => {
  for (const path of fields.find((field) => field.path === now)?.ancestors ?? [])
    if (!isOpen(path)) turned.value[path] = true;
  void nextTick(() => document.getElementById(`${id}-${index.value}`)?.scrollIntoView({ block: 'nearest' }));
});
</script>

<template>
  <ul
    id="frame-fields"
    role="tree"
    aria-label="Fields. Enter filters by the selected field."
    tabindex="0"
    :aria-activedescendant="index < 0 ? undefined : `${id}-${index}`"
    @keydown="onKey"
    @mouseleave="pointed = undefined"
  >
    <li
      v-for="(field, line) in shown"
      :id="`${id}-${line}`"
      :key="field.path"
      role="treeitem"
      :class="{ pointed: field.path === pointedLine }"
      :style="{ '--depth': Math.max(0, field.ancestors.length - 1) }"
      :aria-level="field.ancestors.length + 1"
      :aria-selected="line === index"
      :aria-expanded="field.children?.length ? isOpen(field.path) : undefined"
      @click="choose(field)"
      @mouseenter="pointed = field.path"
    >
      <span class="label">
        <UiIcon v-if="field.children?.length" :name="isOpen(field.path) ? 'down' : 'right'" />{{ field.label }}
      </span>
      <button
        v-if="field.filter"
        type="button"
        tabindex="-1"
        class="link"
        :title="`Show frames with ${field.filter}\nWith Shift, add it to the filter`"
        @click.stop="useAsFilter(field, $event)"
      >
        <UiIcon name="filter" />
      </button>
      <span class="value">{{ field.text }}</span>
    </li>
  </ul>
</template>

<style scoped>
ul {
  margin: 0 -4px;
}

[aria-activedescendant] {
  outline: none;
}

li {
  display: flex;
  gap: 4px;
  align-items: start;
  padding: 1px 4px 1px calc(18px + var(--depth) * 12px);
  border-radius: 3px;
  cursor: default;
}

.label {
  flex: none;
  max-width: 62%;
  color: var(--text-muted);
}

.label svg {
  margin: 0 2px 0 -16px;
}

[aria-level='1']:not(:first-child) {
  margin-top: 3px;
}

[aria-level='1'][aria-expanded] .label {
  max-width: 85%;
  color: var(--text);
  font-weight: 600;
}

.value {
  flex: 1;
  min-width: 0;
  overflow-wrap: anywhere;
  text-align: right;
}

li:not(:hover, [aria-selected='true']) button {
  visibility: hidden;
}

.pointed {
  background: var(--surface-hover);
}

[aria-selected='true'] {
  background: var(--surface-selected);
}

:focus-visible > [aria-selected='true'] {
  outline: 1px solid var(--accent);
  outline-offset: -1px;
}
</style>
