<script setup lang="ts">
// A menu for the right button, or the menu key, on the element in its slot.
import { ContextMenu } from 'reka-ui/namespaced';
import { keepMovedFocus, type MenuGroup } from './menu.ts';
import UiMenuItems from './UiMenuItems.vue';

defineProps<{ groups: MenuGroup[] }>();
</script>

<template>
  <ContextMenu.Root :modal="false">
    <ContextMenu.Trigger as-child><slot /></ContextMenu.Trigger>
    <ContextMenu.Portal>
      <ContextMenu.Content class="ui-menu" :collision-padding="8" @close-auto-focus="keepMovedFocus">
        <UiMenuItems :groups="groups" />
      </ContextMenu.Content>
    </ContextMenu.Portal>
  </ContextMenu.Root>
</template>
