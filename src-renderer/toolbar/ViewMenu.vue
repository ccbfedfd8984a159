<script setup lang="ts">
import { computed } from 'vue';
import { COMMANDS, menuItem } from '../shell/commands.ts';
import { themeChoice } from '../theme/theme.ts';
import UiButton from '../ui/UiButton.vue';
import UiIcon from '../ui/UiIcon.vue';
import UiMenu from '../ui/UiMenu.vue';

const THEMES = [
  ['system', 'Follow the system'],
  ['light', 'Light'],
  ['dark', 'Dark'],
] as const;

const groups = computed(() => [
  {
    heading: 'Theme',
    items: THEMES.map(([name, label]) => ({
      label,
      checked: themeChoice.value === name,
      run: () => (themeChoice.value = name),
    })),
  },
  { items: [menuItem(COMMANDS.shortcuts)] },
]);
</script>

<template>
  <UiMenu :groups="groups">
    <UiButton>View<UiIcon name="down" /></UiButton>
  </UiMenu>
</template>
