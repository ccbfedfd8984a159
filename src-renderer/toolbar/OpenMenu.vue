<script setup lang="ts">
import { computed, ref } from 'vue';
import { chooseFile, openPath, pasteDialogOpen } from '../files/open.ts';
import { formatBytes, formatMinute, splitPath } from '../files/words.ts';
import { openExample, startDemo } from '../state/actions.ts';
import { api } from '../state/engine.ts';
import { attempt } from '../state/notices.ts';
import { useQuery } from '../state/query.ts';
import type { MenuGroup, MenuItem } from '../ui/menu.ts';
import UiButton from '../ui/UiButton.vue';
import UiIcon from '../ui/UiIcon.vue';
import UiMenu from '../ui/UiMenu.vue';

const MAX_RECORDINGS = 5;

const open = ref(false);
const { result } = useQuery({
  question: () => open.value,
  ask: () => Promise.all([api().live.examples(), api().files.recordings(), api().files.recent()]),
});

const groups = computed((): MenuGroup[] => {
  const [examples = [], recordings = [], recent = []] = result.value?.answer ?? [];
  return [
    {
      items: [
        { label: 'File…', hint: 'A capture, a log or a configuration. Or drop it on the window', run: chooseFile },
        { label: 'Paste text…', hint: 'Hex from a log or a mail', run: () => (pasteDialogOpen.value = true) },
      ],
    },
    { heading: 'Recent files', items: recentItems(recent) },
    {
      heading: 'Latest recordings',
      items: recordings.slice(0, MAX_RECORDINGS).map(({ name, path, bytes, modifiedMs }) => ({
        label: name,
        hint: `${formatMinute(modifiedMs)} · ${formatBytes(bytes)}`,
        run: () => openPath(path),
      })),
    },
    {
      heading: 'Examples',
      items: [
        { label: 'Demo line', hint: 'Emulated stations, with traffic and faults', run: startDemo },
        ...examples.map(({ name, title }) => ({ label: name, hint: title, run: () => openExample(name) })),
      ],
    },
  ].filter(({ items }) => items.length > 0);
});

function recentItems(paths: string[]): MenuItem[] {
  const items = paths.map((path) => {
    const { name, folder } = splitPath(path);
    return { label: name, hint: folder, run: () => openPath(path) };
  });
  const clear = { label: 'Clear this list', run: () => attempt('clear the list', () => api().files.clearRecent()) };
  return items.length > 0 ? [...items, clear] : [];
}
</script>

<template>
  <UiMenu v-model:open="open" :groups="groups">
    <UiButton>Open<UiIcon name="down" /></UiButton>
  </UiMenu>
</template>
