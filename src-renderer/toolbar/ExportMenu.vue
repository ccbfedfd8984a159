<script setup lang="ts">
import { EXPORT_FORMATS, type ExportFormatName } from '../../src-shared/decode/export-formats.ts';
import { exportAs, exportMenuOpen } from '../files/export.ts';
import { files } from '../state/engine.ts';
import { capture } from '../state/place.ts';
import UiButton from '../ui/UiButton.vue';
import UiIcon from '../ui/UiIcon.vue';
import UiMenu from '../ui/UiMenu.vue';

const HINTS: Record<ExportFormatName, string> = {
  html: 'One page to send to someone. Any browser opens it',
  pcapng: 'Keeps everything, comments too. Opens here and in Wireshark',
  wireshark: 'Lets Wireshark tell commands from responses',
  pcap: 'For older tools. Frames only',
  csv: 'A row for each frame',
  jsonl: 'For scripts',
  text: 'A listing to read or print',
};

const items = EXPORT_FORMATS.map(({ name, label }) => ({ name, label, hint: HINTS[name], run: () => exportAs(name) }));
const groups = [
  { items: items.filter(({ name }) => name === 'html') },
  { heading: 'Frames', items: items.filter(({ name }) => name !== 'html') },
];
</script>

<template>
  <UiMenu v-model:open="exportMenuOpen" :groups="groups">
    <UiButton :disabled="!capture?.lastFrame || Boolean(files?.exporting)">Export<UiIcon name="down" /></UiButton>
  </UiMenu>
</template>
