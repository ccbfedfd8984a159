<script setup lang="ts">
// The filter applies as it is typed. While it has a mistake, the last good one stays in force.
import { computed, ref, watch } from 'vue';
import { api } from '../state/engine.ts';
import { filter, filterText } from '../state/place.ts';
import { useQuery } from '../state/query.ts';
import UiIcon from '../ui/UiIcon.vue';

const TYPING_REST_MS = 200;

const { result } = useQuery({
  question: () => filterText.value,
  ask: async (text) => (text.trim() ? api().trace.checkFilter(text) : undefined),
  restMs: TYPING_REST_MS,
});
const scrolledPx = ref(0);

const mistake = computed(() => {
  const { question: text = '', answer } = result.value ?? {};
  if (!answer || text !== filterText.value) return undefined;
  const start = answer.column - 1;
  return { ...answer, before: text.slice(0, start), marked: text.slice(start, start + answer.length) || ' ' };
});

watch(result, (checked) => {
  if (checked && !checked.answer) filter.value = checked.question.trim();
});
</script>

<template>
  <div class="filter mono" :class="{ wrong: mistake }">
    <label for="filter" class="muted">Filter</label>
    <div class="entry">
      <input
        id="filter"
        v-model="filterText"
        placeholder="address == 0xC1 && not idle"
        autocomplete="off"
        spellcheck="false"
        :aria-invalid="Boolean(mistake)"
        aria-describedby="filter-mistake"
        @scroll="scrolledPx = ($event.target as HTMLElement).scrollLeft"
        @keydown.esc="filterText = ''"
      />
      <div v-if="mistake" class="marks" aria-hidden="true" :style="{ translate: `${-scrolledPx}px` }">
        <span>{{ mistake.before }}</span>
        <mark>{{ mistake.marked }}</mark>
      </div>
    </div>
    <button v-if="filterText" type="button" class="muted" aria-label="Clear the filter" @click="filterText = ''">
      <UiIcon name="close" />
    </button>
    <div id="filter-mistake" role="status">
      <p v-if="mistake" data-tone="error"><UiIcon name="error" /> Column {{ mistake.column }}: {{ mistake.message }}</p>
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

p {
  position: absolute;
  z-index: 5;
  top: calc(100% + 5px);
  left: -1px;
  padding: 6px 10px;
  border: 1px solid var(--tone);
  border-radius: var(--radius);
  background: var(--tone-surface);
  font: var(--text-size) var(--font-text);
}
</style>
