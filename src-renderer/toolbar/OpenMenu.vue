<script setup lang="ts">
import { computed, ref } from 'vue';
import { chooseFile, openExample, openRecording, startDemo } from '../state/actions.ts';
import { api } from '../state/engine.ts';
import { useQuery } from '../state/query.ts';
import type { MenuGroup } from '../ui/menu.ts';
import UiButton from '../ui/UiButton.vue';
import UiIcon from '../ui/UiIcon.vue';
import UiMenu from '../ui/UiMenu.vue';

const MAX_RECORDINGS = 8;

const open = ref(false);
const { result } = useQuery({
  question: () => open.value,
  ask: () => Promise.all([api().live.examples(), api().files.recordings()]),
});

const groups = computed((): MenuGroup[] => {
  const [examples = [], recordings = []] = result.value?.answer ?? [];
  return [
    { items: [{ label: 'File…', hint: 'A capture, or an .answ configuration', run: chooseFile }] },
    {
      heading: 'Examples',
      items: [
        { label: 'Demo line', hint: 'Emulated stations, with traffic and faults', run: startDemo },
        ...examples.map(({ name, title }) => ({ label: name, hint: title, run: () => openExample(name) })),
      ],
    },
    {
      heading: 'Latest recordings',
      items: recordings.slice(0, MAX_RECORDINGS).map(({ name }) => ({ label: name, run: () => openRecording(name) })),
    },
  ].filter(({ items }) => items.length > 0);
});
</script>

<template>
  <UiMenu v-model:open="open" :groups="groups">
    <UiButton>Open<UiIcon name="down" /></UiButton>
  </UiMenu>
</template>
