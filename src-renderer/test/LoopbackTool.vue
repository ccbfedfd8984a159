<script setup lang="ts">
import { BERT_DEFAULTS, LOOPBACK_FRAMES, TOOL_LIMITS } from '../../src-shared/tester/tools.ts';
import UiCheck from '../ui/UiCheck.vue';
import UiInput from '../ui/UiInput.vue';
import UiNotice from '../ui/UiNotice.vue';
import { startRun } from './bench.ts';
import BertFigures from './BertFigures.vue';
import { useForm } from './form.ts';
import { wholeNumber } from './readers.ts';
import RunView from './RunView.vue';
import ToolPanel from './ToolPanel.vue';

const form = useForm('loopback');
const external = form.choice('external', () => false);
const frames = form.field('Frames', wholeNumber(TOOL_LIMITS.frames), { placeholder: `${LOOPBACK_FRAMES}` });
const size = form.field('Bytes in a frame', wholeNumber(TOOL_LIMITS.frameBytes), {
  placeholder: `${BERT_DEFAULTS.frameBytes}`,
});

const run = (): Promise<number> =>
  startRun('loopback', {
    external: external.value,
    frames: frames.optional() ?? LOOPBACK_FRAMES,
    frameBytes: size.optional(),
  });
</script>

<template>
  <ToolPanel action="Start self-test" :run="run" borrows>
    <div class="pair">
      <UiInput v-bind="frames.input" />
      <UiInput v-bind="size.input" />
    </div>
    <UiCheck
      v-model="external"
      label="Use a plug in any case"
      hint="Also proves the line drivers of an adapter that could loop itself"
    />
    <template #results>
      <RunView
        v-slot="{ result }"
        tool="loopback"
        title="Prove the adapter"
        advice="Frames go round a loop, and all must return. A SyncLink or an emulated port loops itself. Any other needs a plug from transmit data to receive data."
      >
        <UiNotice v-if="result.loop && !result.interrupted" :tone="result.passed ? 'good' : 'error'" role="status">
          <strong>{{ result.passed ? 'Passed' : 'Failed' }}</strong>,
          {{ result.loop === 'internal' ? 'on the adapter’s own loop.' : 'by way of a plug.' }}
        </UiNotice>
        <BertFigures :result="result" />
      </RunView>
    </template>
  </ToolPanel>
</template>
