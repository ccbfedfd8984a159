<script setup lang="ts">
import { Tabs } from 'reka-ui/namespaced';
import { counted } from '../../src-shared/base/text.ts';
import UiIcon from '../ui/UiIcon.vue';
import { ports, tool } from './bench.ts';
import { isUnderWay, runsOf } from './runs.ts';
import { TOOLS } from './tools.ts';

/** What a tool is doing to the line just now. */
function activityOf(name: string): string | undefined {
  const run = runsOf(name).find(isUnderWay);
  if (run) return `Running on ${run.port}`;
  const faultCount = name === 'faults' ? ports.value.flatMap(({ faults }) => faults).length : 0;
  return faultCount > 0 ? `${counted(faultCount, 'fault')} in force` : undefined;
}
</script>

<template>
  <Tabs.Root v-model="tool" class="test" orientation="vertical">
    <Tabs.List class="tools" v-bind="{ 'aria-label': 'Test tools' }">
      <Tabs.Trigger v-for="({ label, purpose }, name) in TOOLS" :key="name" class="tool" :value="name">
        <strong>{{ label }}</strong>
        <span v-if="activityOf(name)" data-tone="warning"><UiIcon name="injected" /> {{ activityOf(name) }}</span>
        <span v-else class="muted">{{ purpose }}</span>
      </Tabs.Trigger>
    </Tabs.List>
    <Tabs.Content v-for="({ view }, name) in TOOLS" :key="name" v-bind="{ tabindex: -1 }" class="page" :value="name">
      <component :is="view" />
    </Tabs.Content>
  </Tabs.Root>
</template>

<style scoped>
.test {
  display: flex;
  height: 100%;
}

.tools {
  flex: none;
  width: 164px;
  overflow-y: auto;
  border-right: 1px solid var(--border);
}

.tool {
  display: grid;
  width: 100%;
  padding: 6px 4px 6px var(--gutter);
  white-space: nowrap;
}

.tool span {
  font-size: var(--text-small);
}

.tool:hover {
  background: var(--surface-hover);
}

.tool[data-state='active'] {
  background: var(--surface-current);
  box-shadow: inset 2px 0 var(--accent);
}

.page {
  flex: 1;
  min-width: 0;
  outline: none;
}
</style>
