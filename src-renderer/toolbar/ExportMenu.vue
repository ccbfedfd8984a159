<script setup lang="ts">
import { EXPORT_FORMATS } from '../../src-shared/decode/export-formats.ts';
import { exportAs, exportMenuOpen } from '../state/actions.ts';
import { files } from '../state/engine.ts';
import { capture } from '../state/place.ts';
import UiButton from '../ui/UiButton.vue';
import UiIcon from '../ui/UiIcon.vue';
import UiMenu from '../ui/UiMenu.vue';

const items = EXPORT_FORMATS.map(({ name, label }) => ({ label, run: () => exportAs(name) }));
</script>

<template>
  <UiMenu v-model:open="exportMenuOpen" :groups="[{ items }]">
    <UiButton :disabled="!capture?.lastFrame || Boolean(files?.exporting)">Export<UiIcon name="down" /></UiButton>
  </UiMenu>
</template>
