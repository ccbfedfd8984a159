<script setup lang="ts">
// The filter applies as it is typed. While it has a mistake, the last good one stays in force.
import { computed, ref, useTemplateRef, watch } from 'vue';
import { focusOn } from '../shell/panes.ts';
import { api } from '../state/engine.ts';
import { rememberFilter } from '../state/navigation.ts';
import { filter, filterText } from '../state/place.ts';
import { useQuery } from '../state/query.ts';
import UiIcon from '../ui/UiIcon.vue';
import FilterSuggestions from './FilterSuggestions.vue';
import { useSuggestions } from './suggestions.ts';

const TYPING_REST_MS = 200;

const { result } = useQuery({
  question: () => filterText.value,
  ask: async (text) => (text.trim() ? api().trace.checkFilter(text) : undefined),
  restMs: TYPING_REST_MS,
});
const scrolledPx = ref(0);
const isFocused = ref(false);
const suggestions = useSuggestions(useTemplateRef('input'));

const mistake = computed(() => {
  const { question: text = '', answer } = result.value ?? {};
  if (!answer || text !== filterText.value) return undefined;
  const start = answer.column - 1;
  return { ...answer, before: text.slice(0, start), marked: text.slice(start, start + answer.length) || ' ' };
});

/** A last word that the suggestions can finish is marked, but needs no telling off. */
const isBeingCompleted = computed(() => {
  const { column = 0, length = 0 } = mistake.value ?? {};
  return suggestions.shown.length > 0 && column + length > filterText.value.trimEnd().length;
});

watch(result, (checked) => {
  if (checked && !checked.answer && checked.question === filterText.value) filter.value = checked.question.trim();
});

// Only what the user leaves in force is remembered, and not each step of typing it.
watch([isFocused, filter], () => !isFocused.value && rememberFilter(filter.value));

function onKey(event: KeyboardEvent): void {
  if (suggestions.takesKey(event)) return event.preventDefault();
  if (event.key === 'Escape') filterText.value = '';
  if (event.key === 'Enter' && !mistake.value) void focusOn('trace-rows');
  if (['Enter', 'ArrowLeft', 'ArrowRight', 'Home', 'End'].includes(event.key)) suggestions.close();
}

function onBlur(): void {
  isFocused.value = false;
  suggestions.close();
}
</script>

<template>
  <div class="filter mono" :class="{ wrong: mistake }">
    <label for="filter" class="muted">Filter</label>
    <div class="entry">
      <input
        id="filter"
        ref="input"
        v-model="filterText"
        role="combobox"
        aria-autocomplete="list"
        aria-controls="filter-suggestions"
        :aria-expanded="suggestions.shown.length > 0"
        :aria-activedescendant="suggestions.active < 0 ? undefined : `filter-suggestion-${suggestions.active}`"
        placeholder="address == 0xC1 && not idle"
        autocomplete="off"
        spellcheck="false"
        :aria-invalid="Boolean(mistake)"
        aria-describedby="filter-mistake"
        @scroll="scrolledPx = ($event.target as HTMLElement).scrollLeft"
        @input="suggestions.open()"
        @click="suggestions.open()"
        @keydown="onKey"
        @focus="isFocused = true"
        @blur="onBlur"
      />
      <div v-if="mistake" class="marks" aria-hidden="true" :style="{ translate: `${-scrolledPx}px` }">
        <span>{{ mistake.before }}</span>
        <mark>{{ mistake.marked }}</mark>
      </div>
    </div>
    <button v-if="filterText" type="button" class="muted" aria-label="Clear the filter" @click="filterText = ''">
      <UiIcon name="close" />
    </button>
    <div class="below">
      <div id="filter-mistake" role="status">
        <p v-if="mistake && !isBeingCompleted" data-tone="error">
          <UiIcon name="error" /> Column {{ mistake.column }}: {{ mistake.message }}
        </p>
      </div>
      <FilterSuggestions
        v-if="suggestions.shown.length > 0"
        :suggestions="suggestions.shown"
        :active="suggestions.active"
        @take="suggestions.take($event)"
      />
    </div>
  </div>
</template>

<style scoped>
.filter {
  position: relative;
  display: flex;
  flex: 1 0 200px;
  align-items: center;
  height: var(--control-height);
  padding-left: 10px;
  border: 1px solid var(--border-strong);
  border-radius: var(--radius);
  background: var(--surface-sunken);
}

.filter:focus-within {
  border-color: var(--accent);
  box-shadow: 0 0 0 1px var(--accent);
}

.filter.wrong {
  --accent: var(--error);
  border-color: var(--error);
}

.entry {
  position: relative;
  flex: 1;
  margin-left: 1ch;
  overflow: hidden;
  line-height: 26px;
}

input {
  position: relative;
  z-index: 1;
  display: block;
  width: 100%;
  outline: none;
}

input::placeholder {
  color: var(--text-muted);
  opacity: 0.55;
}

button {
  padding: 4px 7px;
}

.marks {
  position: absolute;
  top: 0;
  color: transparent;
  white-space: pre;
}

mark {
  border-bottom: 2px solid var(--error);
  background: var(--error-surface);
  color: inherit;
}

.below {
  position: absolute;
  z-index: 5;
  inset: calc(100% + 5px) -1px auto;
}

p {
  margin-bottom: 4px;
  padding: 6px 10px;
  border: 1px solid var(--tone);
  border-radius: var(--radius);
  background: var(--tone-surface);
  font: var(--text-size) var(--font-text);
}
</style>
