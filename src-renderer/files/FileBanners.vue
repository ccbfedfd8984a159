<script setup lang="ts">
// What happened while nobody was looking: a crash, a recording that failed, an export that outlived its page.
import { computed, ref } from 'vue';
import { counted } from '../../src-shared/base/text.ts';
import { download } from '../state/download.ts';
import { api, files, live } from '../state/engine.ts';
import { attempt } from '../state/notices.ts';
import UiNotice from '../ui/UiNotice.vue';
import { turnTo } from './open.ts';
import { formatBytes, formatMinute } from './words.ts';

/** The engine offers a recording until it has been read to its end. */
const recovering = ref<string[]>([]);
const offers = computed(() => files.value?.unfinished.filter(({ name }) => !recovering.value.includes(name)) ?? []);
const missed = computed(() => files.value?.missedExport);

function recover(name: string): Promise<void> {
  recovering.value.push(name);
  return attempt('open the recording', async () => {
    try {
      turnTo(await api().files.recover(name));
    } catch (error) {
      recovering.value = recovering.value.filter((other) => other !== name);
      throw error;
    }
  });
}

const dismiss = (name: string): Promise<void> => attempt('dismiss the recording', () => api().files.dismiss(name));
const acknowledge = (): Promise<void> => attempt('dismiss the export', () => api().files.acknowledgeExport());
</script>

<template>
  <section v-if="offers[0] || missed || live?.recording?.problem" aria-label="Recordings and exports">
    <UiNotice v-if="live?.recording?.problem" tone="error" role="alert">
      <strong>The line runs on, but is not being recorded.</strong> The frames so far are kept. If the disk is full,
      free some space; then press Record.
    </UiNotice>
    <UiNotice v-if="offers[0]" tone="warning" @dismiss="dismiss(offers[0].name)">
      <strong>A recording was cut off at {{ formatMinute(offers[0].endMs) }},</strong>
      when zscope or the computer stopped. Its {{ formatBytes(offers[0].bytes) }} are safe in the recordings folder.
      <template v-if="offers.length > 1">{{ counted(offers.length - 1, 'older one') }} will be offered next. </template>
      <button type="button" class="link" @click="recover(offers[0].name)">Open the recording</button>
    </UiNotice>
    <UiNotice v-if="missed && 'problem' in missed" tone="error" @dismiss="acknowledge">
      <strong>The export failed:</strong> {{ missed.problem }}
    </UiNotice>
    <UiNotice v-else-if="missed" :tone="missed.warnings.length > 0 ? 'warning' : 'good'" @dismiss="acknowledge">
      <strong>Exported {{ counted(missed.frames, 'frame') }}</strong> to {{ missed.name }}.
      {{ missed.warnings.join(' ') }}
      <button v-if="missed.downloadUrl" type="button" class="link" @click="download(missed)">Download</button>
    </UiNotice>
  </section>
</template>

<style scoped>
section > * {
  border-bottom: 1px solid var(--border);
  border-radius: 0;
}

.link {
  font-weight: 600;
}
</style>
