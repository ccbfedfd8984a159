<script setup lang="ts">
// A view is made when its tab is first chosen, and then kept: use onActivated and onDeactivated to rest while hidden.
import { Tabs } from 'reka-ui/namespaced';
import { computed } from 'vue';
import type { Tab } from './tabs.ts';

const { tabs } = defineProps<{ tabs: readonly Tab[]; label: string }>();
const chosen = defineModel<string>({ required: true });
const current = computed(() => tabs.find((tab) => tab.id === chosen.value) ?? tabs[0]!);
</script>

<template>
  <Tabs.Root class="tabs" :model-value="current.id" @update:model-value="chosen = String($event)">
    <div class="bar">
      <Tabs.List class="list" v-bind="{ 'aria-label': label }">
        <Tabs.Trigger v-for="tab in tabs" :key="tab.id" class="tab" :value="tab.id">
          {{ tab.label }}
          <component :is="tab.badge" v-if="tab.badge" />
        </Tabs.Trigger>
      </Tabs.List>
      <slot name="tools" />
    </div>
    <Tabs.Content
      v-for="tab in tabs"
      :key="tab.id"
      v-bind="{ hidden: tab !== current, tabindex: -1 }"
      class="view"
      :value="tab.id"
      force-mount
    >
      <KeepAlive><component :is="tab.view" v-if="tab === current" v-bind="tab.props" /></KeepAlive>
    </Tabs.Content>
  </Tabs.Root>
</template>

<style scoped>
.tabs {
  display: flex;
  flex-direction: column;
  height: 100%;
}

.bar {
  display: flex;
  flex-wrap: wrap;
  justify-content: space-between;
  padding: 0 var(--gutter) 0 4px;
  border-bottom: 1px solid var(--border);
}

.list {
  display: flex;
}

.tab {
  position: relative;
  height: 34px;
  padding: 0 10px;
  color: var(--text-muted);
  white-space: nowrap;
}

.tab:hover,
.tab[data-state='active'] {
  color: var(--text);
}

.tab[data-state='active']::after {
  position: absolute;
  inset: auto 10px 0;
  height: 2px;
  background: var(--accent);
  content: '';
}

.view {
  flex: 1;
  min-height: 0;
  outline: none;
}
</style>
