<script setup lang="ts">
import { shallowRef } from 'vue';
import type { LogEntry } from '../../src-shared/status/snapshot.ts';
import { api, live } from '../state/engine.ts';
import { useQuery } from '../state/query.ts';
import EmptyState from '../ui/EmptyState.vue';

const MAX_ENTRIES = 1000;
const REST_MS = 200;
const clock = new Intl.DateTimeFormat('en-GB', { timeStyle: 'medium' });

const entries = shallowRef<(LogEntry & { serial: number })[]>([]);
let next = 0;

useQuery({
  question: () => live.value?.logCount,
  async ask() {
    const added = await api().live.log(next);
    next = added.next;
    const numbered = added.entries.map((entry, index, { length }) => ({ ...entry, serial: next - length + index }));
    entries.value = [...entries.value, ...numbered].slice(-MAX_ENTRIES);
  },
  restMs: REST_MS,
});
</script>

<template>
  <div v-if="entries.length > 0" class="log mono" role="log" aria-label="Log" tabindex="0">
    <div class="entries">
      <p v-if="entries[0]!.serial > 0" class="muted">Earlier entries are in the log files: run zmlog.</p>
      <p v-for="entry in entries" :key="entry.serial" v-memo="[]">
        <span class="muted">{{ clock.format(entry.timeMs) }}</span>
        <span class="source" data-tone="note">{{ entry.source }}</span>
        <span class="muted">{{ String(entry.number).padStart(5, '0') }}</span>
        <span class="text">{{ entry.text }}</span>
      </p>
    </div>
  </div>
  <EmptyState v-else title="The log is empty" advice="Links that come up or go down, and lost messages, appear here." />
</template>

<style scoped>
/* In a reversed column, the browser keeps the newest entry in view until the user scrolls away. */
.log {
  display: flex;
  flex-direction: column-reverse;
  height: 100%;
  padding: 6px 14px;
  overflow-y: auto;
  line-height: 19px;
}

.entries {
  margin-bottom: auto;
}

p {
  display: flex;
  gap: 1.5ch;
}

.source {
  min-width: 8ch;
}

.text {
  overflow-wrap: anywhere;
}
</style>
