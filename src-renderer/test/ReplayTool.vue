<script setup lang="ts">
import { computed } from 'vue';
import type { RunOptions } from '../../src-shared/api/tests.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import { LIMITS, stationSettings } from '../../src-shared/config/model.ts';
import { replayLines } from '../../src-shared/tester/replay-text.ts';
import { type ReplayOptions, type ReplayResult, TOOL_LIMITS } from '../../src-shared/tester/tools.ts';
import { chooseFile } from '../files/open.ts';
import { captures } from '../state/engine.ts';
import { attempt, question } from '../state/notices.ts';
import type { Tone } from '../theme/theme.ts';
import UiButton from '../ui/UiButton.vue';
import UiFold from '../ui/UiFold.vue';
import UiInput from '../ui/UiInput.vue';
import UiNotice from '../ui/UiNotice.vue';
import UiSelect from '../ui/UiSelect.vue';
import { isPrimary, port, startRun } from './bench.ts';
import { useForm } from './form.ts';
import { speed, stationAddress, wholeNumber } from './readers.ts';
import RunView from './RunView.vue';
import ToolPanel from './ToolPanel.vue';

const WAYS = [
  { value: 'messages', label: 'Messages' },
  { value: 'frames', label: 'Raw frames' },
] as const;
const USUAL = stationSettings('primary', 1);

const form = useForm('replay');
const sourceId = form.choice('source', () => 0);
const source = computed(
  () =>
    captures.value.find(({ id }) => id === sourceId.value) ??
    captures.value.findLast(({ kind }) => kind === 'file') ??
    captures.value.at(-1),
);
const chosenPort = form.choice('sourcePort', () => '');
const sourcePort = computed(
  () => source.value?.ports.find((name) => name === chosenPort.value) ?? source.value?.ports[0],
);
const as = form.choice<ReplayOptions['as']>('as', () => 'messages');
const pace = form.field('Speed', speed);
const address = form.field('Only address', stationAddress, { placeholder: 'All' });
const newAddress = form.field('Send it as', stationAddress, { placeholder: 'The same' });
const window = form.field('Window', wholeNumber(LIMITS.window), { placeholder: `${USUAL.window}` });
const t1 = form.field('T1 (ms)', wholeNumber(TOOL_LIMITS.t1Ms), { placeholder: `${USUAL.t1Ms}` });
const n2 = form.field('Retries (N2)', wholeNumber(TOOL_LIMITS.n2), { placeholder: `${USUAL.n2}` });
const isMessages = computed(() => as.value === 'messages');

function run(): void {
  if (!source.value) throw new UserError('Open a capture first.');
  const options: RunOptions['replay'] = {
    captureId: source.value.id,
    port: sourcePort.value,
    side: isPrimary.value ? 'command' : 'response',
    as: as.value,
    speed: pace.optional(),
    address: address.optional(),
    newAddress: newAddress.optional(),
    station: isMessages.value ? { window: window.optional(), t1Ms: t1.optional(), n2: n2.optional() } : undefined,
  };
  const { name } = port.value!;
  const effect = isMessages.value ? 'The link is reset first' : 'Its frames may reset the link';
  question.value = {
    title: `Replay on port ${name}?`,
    text: `The far end will take what is in ${source.value.title} for real traffic, and act on it. ${effect}, so sessions on it can be lost.`,
    choices: [{ label: 'Replay', run: () => attempt('start the replay', () => startRun('replay', options, name)) }],
  };
}

function toneOf({ sent, total }: ReplayResult, isFinal: boolean): Tone {
  if (!isFinal) return 'note';
  return sent === total && total > 0 ? 'good' : 'warning';
}
</script>

<template>
  <ToolPanel action="Start replay…" :run="run" borrows>
    <UiSelect
      v-if="source"
      label="Capture"
      :hint="`This port plays its ${isPrimary ? 'primary' : 'secondaries'}. For the other side, use a ${isPrimary ? 'secondary' : 'primary'} port.`"
      :options="captures.map(({ id, title }) => ({ value: id, label: title }))"
      :model-value="source.id"
      @update:model-value="sourceId = $event"
    />
    <div v-if="!captures.some(({ kind }) => kind === 'file')">
      <UiButton @click="chooseFile">Open a capture…</UiButton>
    </div>
    <div class="pair">
      <UiSelect v-model="as" label="Send" :options="WAYS" />
      <UiInput v-bind="pace.input" :placeholder="isMessages ? 'max' : '1'" :suggestions="[0.5, 1, 2, 10, 'max']" />
      <UiSelect
        v-if="source && source.ports.length > 1"
        label="Captured on"
        :options="source.ports.map((name) => ({ value: name, label: name }))"
        :model-value="sourcePort!"
        @update:model-value="chosenPort = $event"
      />
    </div>
    <UiFold>
      <template #heading>Addresses and timers</template>
      <div class="pair">
        <UiInput
          v-for="{ input } in [address, newAddress, ...(isMessages ? [window, t1, n2] : [])]"
          :key="input.label"
          v-bind="input"
        />
      </div>
    </UiFold>
    <template #results>
      <RunView
        v-slot="{ result, isFinal }"
        tool="replay"
        title="Send one side of a capture again"
        advice="Messages go through a live station, which resets the link, polls and recovers. Raw frames go byte for byte and by the clock, whatever the far end answers. Speed 2 is twice the original pace."
      >
        <UiNotice :tone="toneOf(result, isFinal)" :role="isFinal ? 'status' : undefined">{{
          replayLines(result).join('\n')
        }}</UiNotice>
      </RunView>
    </template>
  </ToolPanel>
</template>
