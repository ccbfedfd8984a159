<script setup lang="ts">
// Ways to move about the frames, beside the tabs.
import { computed } from 'vue';
import { COMMANDS, menuItem, tooltip } from '../shell/commands.ts';
import { canGoBack, canGoForward } from '../state/navigation.ts';
import UiIcon from '../ui/UiIcon.vue';
import UiMenu from '../ui/UiMenu.vue';
import UiTool from '../ui/UiTool.vue';
import { selectionMenu } from './menu.ts';
import { timeFormat } from './time.ts';

const { back, forward, goTo, find, previousFinding, nextFinding } = COMMANDS;

const timeMenu = computed(() => [
  {
    items: [
      menuItem(COMMANDS.timeSinceStart, { checked: timeFormat.value === 'relative' }),
      menuItem(COMMANDS.timeOfDay, { checked: timeFormat.value === 'absolute' }),
      menuItem(COMMANDS.timeSincePrevious, { checked: timeFormat.value === 'delta' }),
    ],
  },
]);
</script>

<template>
  <div class="tools" role="group" aria-label="Trace tools">
    <UiTool icon="back" :label="back.label" :title="tooltip(back)" :disabled="!canGoBack" @click="back.run" />
    <UiTool
      icon="forward"
      :label="forward.label"
      :title="tooltip(forward)"
      :disabled="!canGoForward"
      @click="forward.run"
    />
    <UiTool :title="tooltip(goTo)" @click="goTo.run">Go to</UiTool>
    <UiTool icon="search" :title="tooltip(find)" @click="find.run">Find</UiTool>
    <hr />
    <UiTool icon="down" :title="tooltip(nextFinding)" @click="nextFinding.run">{{ nextFinding.label }}</UiTool>
    <UiTool icon="up" :label="previousFinding.label" :title="tooltip(previousFinding)" @click="previousFinding.run" />
    <hr />
    <UiMenu :groups="selectionMenu"
      ><UiTool>Selection<UiIcon name="down" /></UiTool
    ></UiMenu>
    <UiMenu :groups="timeMenu"
      ><UiTool>Time<UiIcon name="down" /></UiTool
    ></UiMenu>
  </div>
</template>

<style scoped>
.tools {
  display: flex;
  gap: 2px;
  align-items: center;
  margin-right: -6px;
}

hr {
  height: 14px;
  margin: 0 4px;
  border: 0;
  border-left: 1px solid var(--border-strong);
}
</style>
