<script setup lang="ts">
import { computed, onActivated, ref, shallowRef, useTemplateRef } from 'vue';
import type { ShownLogEntry } from '../../src-shared/api/live.ts';
import { api, live } from '../state/engine.ts';
import { useQuery } from '../state/query.ts';
import { resumable } from '../state/remembered.ts';
import EmptyState from '../ui/EmptyState.vue';
import UiButton from '../ui/UiButton.vue';
import UiCheck from '../ui/UiCheck.vue';
import UiIcon from '../ui/UiIcon.vue';
import UiInput from '../ui/UiInput.vue';

const MAX_ENTRIES = 1000;
const REST_MS = 200;
const clock = new Intl.DateTimeFormat('en-GB', { timeStyle: 'medium' });
const date = new Intl.DateTimeFormat('en-GB', { dateStyle: 'full' });

interface Entry extends ShownLogEntry {
  serial: number;
  time: string;
  day: string;
}

const entries = shallowRef<Entry[]>([]);
const search = resumable('log.search', '');
const onlyTrouble = resumable('log.trouble', false);
const scroller = useTemplateRef('scroller');
const isAtEnd = ref(true);
let next = 0;

useQuery({
  question: () => live.value?.logCount,
  async ask() {
    const added = await api().live.log(next);
    next = added.next;
    const numbered = added.entries.map((entry, index, { length }) => ({
      ...entry,
      serial: next - length + index,
      time: clock.format(entry.timeMs),
      day: date.format(entry.timeMs),
    }));
    // A list with a gap in it would pass for a whole one.
    const isNext = !numbered[0] || numbered[0].serial - 1 === entries.value.at(-1)?.serial;
    entries.value = [...(isNext ? entries.value : []), ...numbered].slice(-MAX_ENTRIES);
  },
  restMs: REST_MS,
});

const found = computed(() => {
  const wanted = search.value.trim().toLowerCase();
  return entries.value.filter(
    ({ time, source, number, text, trouble }) =>
      (trouble || !onlyTrouble.value) && `${time} ${source} ${number} ${text}`.toLowerCase().includes(wanted),
  );
});

function toEnd(): void {
  if (scroller.value) scroller.value.scrollTop = 0;
  isAtEnd.value = true;
}

function onScroll(): void {
  // The event can come after the list has gone.
  isAtEnd.value = (scroller.value?.scrollTop ?? 0) > -2;
}

onActivated(toEnd);
</script>

<template>
  <div class="view">
    <div
      v-if="found.length > 0"
      ref="scroller"
      class="log mono"
      role="log"
      aria-label="Log"
      tabindex="0"
      @scroll="onScroll"
    >
      <div class="entries">
        <p v-if="entries[0]!.serial > 0" class="muted">Earlier entries are in the log files: run zmlog.</p>
        <template v-for="(entry, index) in found" :key="entry.serial">
          <p v-if="entry.day !== found[index - 1]?.day" class="muted">{{ entry.day }}</p>
          <p>
            <span class="muted">{{ entry.time }}</span>
            <span class="source" data-tone="note">{{ entry.source }}</span>
            <span class="muted">{{ entry.number }}</span>
            <span class="text" :data-tone="entry.trouble ? 'warning' : undefined">
              <UiIcon v-if="entry.trouble" name="warning" /> {{ entry.text }}
            </span>
          </p>
        </template>
      </div>
    </div>
    <EmptyState v-else-if="entries.length > 0" title="No entry matches" advice="Change the search to see more." />
    <EmptyState
      v-else
      title="The log is empty"
      advice="Links that come up or go down, and lost messages, appear here."
    />
    <div class="tools" role="search">
      <UiInput v-model="search" label="Search the log" placeholder="Text, ZLU or number" @keydown.esc="search = ''" />
      <UiCheck v-model="onlyTrouble" label="Only trouble" />
      <p class="muted" role="status">
        {{ found.length < entries.length ? `${found.length} of ${entries.length} entries` : '' }}
      </p>
      <UiButton v-if="!isAtEnd && found.length > 0" @click="toEnd"><UiIcon name="down" />Follow the end</UiButton>
    </div>
  </div>
</template>

<style scoped>
.view {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr) 190px;
  height: 100%;
}

.tools {
  display: grid;
  gap: 6px;
  align-content: start;
  padding: 6px var(--gutter);
  overflow-y: auto;
  border-left: 1px solid var(--border);
  font-size: var(--text-small);
}

/* In a reversed column, the browser keeps the newest entry in view until the user scrolls away. */
.log {
  display: flex;
  flex-direction: column-reverse;
  padding: 6px 14px;
  overflow-y: auto;
  line-height: 19px;
}

.entries {
  margin-bottom: auto;
}

.entries p {
  display: flex;
  gap: 1.5ch;
}

.source {
  flex: none;
  min-width: 8ch;
}

.text {
  overflow-wrap: anywhere;
}
</style>
