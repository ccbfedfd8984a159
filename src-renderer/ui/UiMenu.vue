<script setup lang="ts">
// A menu that drops from the button in its slot.
import { DropdownMenu } from 'reka-ui/namespaced';
import type { MenuGroup } from './menu.ts';

defineProps<{ groups: MenuGroup[] }>();
const open = defineModel<boolean>('open', { default: false });
</script>

<template>
  <DropdownMenu.Root v-model:open="open" :modal="false">
    <DropdownMenu.Trigger as-child><slot /></DropdownMenu.Trigger>
    <DropdownMenu.Portal>
      <DropdownMenu.Content class="ui-menu" align="start" :side-offset="4" :collision-padding="8">
        <DropdownMenu.Group v-for="(group, index) in groups" :key="index" class="group">
          <DropdownMenu.Label :class="group.heading ? 'heading muted' : undefined">{{
            group.heading
          }}</DropdownMenu.Label>
          <DropdownMenu.Item v-for="item in group.items" :key="item.label" class="item" @select="item.run()">
            <span>{{ item.label }}</span>
            <span v-if="item.hint" class="hint muted">{{ item.hint }}</span>
          </DropdownMenu.Item>
        </DropdownMenu.Group>
      </DropdownMenu.Content>
    </DropdownMenu.Portal>
  </DropdownMenu.Root>
</template>

<!-- Not scoped: the menu is drawn outside this component's tree. -->
<style>
.ui-menu {
  z-index: 20;
  min-width: 220px;
  max-width: 420px;
  max-height: var(--reka-dropdown-menu-content-available-height);
  overflow-y: auto;
  border: 1px solid var(--border-strong);
  border-radius: var(--radius);
  outline: none;
  background: var(--surface-raised);
  box-shadow: var(--shadow);

  .group {
    padding: 4px;
  }

  .group + .group {
    border-top: 1px solid var(--border-strong);
  }

  .heading {
    padding: 4px 8px 2px;
    font-size: var(--text-small);
    font-weight: 600;
  }

  .item {
    display: grid;
    padding: 5px 8px;
    border-radius: 4px;
    outline: none;
    cursor: pointer;
  }

  .item[data-highlighted] {
    background: var(--surface-selected);
  }

  .hint {
    font-size: var(--text-small);
  }
}
</style>
