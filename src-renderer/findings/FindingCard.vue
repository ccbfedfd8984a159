<script setup lang="ts">
import { computed } from 'vue';
import type { FindingGroup } from '../../src-shared/api/analysis.ts';
import { hexByte } from '../../src-shared/base/hex.ts';
import { counted } from '../../src-shared/base/text.ts';
import { FINDINGS } from '../../src-shared/decode/findings.ts';
import { showsManyPorts, terminalName } from '../state/analysis.ts';
import { setFilter, showFrameTab } from '../state/navigation.ts';
import { filter } from '../state/place.ts';
import UiIcon from '../ui/UiIcon.vue';
import FindingOccasions from './FindingOccasions.vue';
import FrameLinks from './FrameLinks.vue';

const { group } = defineProps<{ group: FindingGroup }>();
const isOpen = defineModel<boolean>('open');

const where = computed(() => {
  const { port, address } = group;
  if (address === undefined) return `Port ${port}`;
  const station = `Station ${hexByte(address)}${showsManyPorts.value ? ` on ${port}` : ''}`;
  return [station, terminalName(group)].filter(Boolean).join(' · ');
});
const isFiltering = computed(() => filter.value === group.filter);

function toggleFilter(): void {
  setFilter(isFiltering.value ? '' : group.filter!);
  showFrameTab();
}
</script>

<template>
  <li class="card" :data-tone="group.severity" :aria-label="`${FINDINGS[group.code].title}, ${where}`">
    <UiIcon :name="group.severity" />
    <div class="heading">
      <strong
        ><span class="for-screen-readers">{{ group.severity }}: </span>{{ FINDINGS[group.code].title }}</strong
      >
      <span class="count" :title="counted(group.count, 'frame')">× {{ group.count.toLocaleString('en-US') }}</span>
      <span class="where">{{ where }}</span>
      <FrameLinks :first="group.first" :last="group.last" />
      <span class="actions">
        <button v-if="group.occasions > 1" type="button" class="link" :aria-expanded="isOpen" @click="isOpen = !isOpen">
          <UiIcon :name="isOpen ? 'down' : 'right'" /> {{ counted(group.occasions, 'occasion') }}
        </button>
        <button v-if="group.filter" type="button" class="link" @click="toggleFilter">
          <UiIcon name="filter" :filled="isFiltering" />
          {{ isFiltering ? 'Show every frame again' : 'Show only these frames' }}
        </button>
      </span>
    </div>
    <FindingOccasions v-if="isOpen && group.occasions > 1" class="body" :group="group" />
    <p v-else class="body"><span v-if="group.occasions > 1" class="muted">Latest: </span>{{ group.message }}</p>
  </li>
</template>

<style scoped>
.card {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr);
  gap: 0 8px;
  padding: 4px var(--gutter) 7px 9px;
  border-bottom: 1px solid var(--border);
  border-left: 3px solid var(--tone);
}

.card > svg {
  margin-top: 5px;
}

.heading,
.actions {
  display: flex;
  flex-wrap: wrap;
  gap: 0 12px;
  align-items: baseline;
  line-height: 24px;
}

.count {
  margin-left: -4px;
  padding: 0 7px;
  border-radius: 9px;
  background: var(--tone-surface);
  font-size: var(--text-small);
  font-variant-numeric: tabular-nums;
  font-weight: 600;
  line-height: 18px;
}

.actions {
  gap: 0 16px;
  margin-left: auto;
}

.where,
.body {
  color: var(--text);
  overflow-wrap: anywhere;
}

.where {
  font-weight: 600;
}

.body {
  grid-column: 2;
}
</style>
