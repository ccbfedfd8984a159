<script setup lang="ts">
import { REPORT_FORMATS, type ReportFormat } from '../../../src-shared/api/tests.ts';
import { download } from '../../state/download.ts';
import { api } from '../../state/engine.ts';
import { attempt, notify } from '../../state/notices.ts';
import UiButton from '../../ui/UiButton.vue';
import UiIcon from '../../ui/UiIcon.vue';
import UiMenu from '../../ui/UiMenu.vue';

const { runId } = defineProps<{ runId: number }>();

const items = Object.entries(REPORT_FORMATS).map(([format, { label, hint }]) => ({
  ...{ label, hint },
  run: () => attempt('save the report', () => save(format as ReportFormat)),
}));

async function save(format: ReportFormat): Promise<void> {
  const saved = await api().tests.saveReport(runId, format);
  if (!saved) return;
  const { name, warning } = saved;
  download(saved);
  notify({ tone: warning ? 'warning' : 'good', title: 'Saved', text: [name, warning].filter(Boolean).join('\n') });
}
</script>

<template>
  <UiMenu :groups="[{ items }]">
    <UiButton primary>Save report<UiIcon name="down" /></UiButton>
  </UiMenu>
</template>
