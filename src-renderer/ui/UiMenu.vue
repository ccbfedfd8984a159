<script setup lang="ts">
// A menu that drops from the button in its slot.
import { DropdownMenu } from 'reka-ui/namespaced';
import { keepMovedFocus, type MenuGroup } from './menu.ts';
import UiMenuItems from './UiMenuItems.vue';

defineProps<{ groups: MenuGroup[] }>();
const open = defineModel<boolean>('open', { default: false });
</script>

<template>
  <DropdownMenu.Root v-model:open="open" :modal="false">
    <DropdownMenu.Trigger as-child><slot /></DropdownMenu.Trigger>
    <DropdownMenu.Portal>
      <DropdownMenu.Content
        class="ui-menu"
        align="start"
        :side-offset="4"
        :collision-padding="8"
        @close-auto-focus="keepMovedFocus"
      >
        <UiMenuItems :groups="groups" />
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

  .item[data-disabled] {
    opacity: 0.5;
    cursor: default;
  }

  .line {
    display: flex;
    gap: 6px;
    align-items: baseline;
  }

  .tick {
    flex: 0 0 14px;
  }

  .keys {
    margin-left: auto;
    padding-left: 18px;
  }

  .keys,
  .hint {
    font-size: var(--text-small);
  }
}
</style>
