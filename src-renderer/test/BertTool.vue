<script setup lang="ts">
import { computed } from 'vue';
import { BERT_DEFAULTS, PRBS_PATTERNS, type PrbsPattern, TOOL_LIMITS } from '../../src-shared/tester/tools.ts';
import UiInput from '../ui/UiInput.vue';
import UiSelect from '../ui/UiSelect.vue';
import { addresses, isPrimary, startRun } from './bench.ts';
import BertFigures from './BertFigures.vue';
import { useForm } from './form.ts';
import { stationAddress, wholeNumber } from './readers.ts';
import RunView from './RunView.vue';
import ToolPanel from './ToolPanel.vue';

const PATTERNS = PRBS_PATTERNS.map((value) => ({ value, label: `PRBS 2^${value}−1` }));
const farEnds = computed(() => [
  {
    value: 'station',
    label: `A secondary${isPrimary.value ? '' : ' (needs a primary port)'}`,
    disabled: !isPrimary.value,
  },
  { value: 'plug', label: 'A plug or a looped modem' },
  { value: 'internal', label: 'The adapter’s own loop' },
]);

const form = useForm('bert');
const farEnd = form.choice<string>('farEnd', () => (isPrimary.value ? 'station' : 'plug'));
const address = form.field('Address', stationAddress, { initial: () => addresses.value[0] });
const pattern = form.choice<PrbsPattern>('pattern', () => BERT_DEFAULTS.pattern);
const size = form.field('Bytes in a frame', wholeNumber(TOOL_LIMITS.frameBytes), {
  placeholder: `${BERT_DEFAULTS.frameBytes}`,
});
const duration = form.field('Stop after (s)', wholeNumber(TOOL_LIMITS.durationS), {
  initial: () => `${BERT_DEFAULTS.durationS}`,
});
const frames = form.field('Or after (frames)', wholeNumber(TOOL_LIMITS.frames), { placeholder: 'No limit' });
const t1 = form.field('Wait for each (ms)', wholeNumber(TOOL_LIMITS.t1Ms), { placeholder: `${BERT_DEFAULTS.t1Ms}` });

function run(): Promise<number> {
  return startRun('bert', {
    target: farEnd.value === 'station' ? address.required() : 'loopback',
    internalLoop: farEnd.value === 'internal',
    pattern: pattern.value,
    frameBytes: size.optional(),
    durationS: duration.optional(),
    frames: frames.optional(),
    t1Ms: t1.optional(),
  });
}
</script>

<template>
  <ToolPanel action="Start BERT" :run="run" borrows>
    <UiSelect v-model="farEnd" label="Frames come back from" :options="farEnds" />
    <div class="pair">
      <UiInput v-if="farEnd === 'station'" v-bind="address.input" :suggestions="addresses" />
      <UiSelect v-model="pattern" label="Pattern" :options="PATTERNS" />
      <UiInput v-for="{ input } in [duration, frames, size, t1]" :key="input.label" v-bind="input" />
    </div>
    <template #results>
      <RunView
        v-slot="{ result }"
        tool="bert"
        title="Measure the line’s bit error rate"
        advice="A known pattern goes out in TEST frames, and a secondary or a loop returns each. The link need not be up. The port’s own stations pause meanwhile."
      >
        <BertFigures :result="result" />
      </RunView>
    </template>
  </ToolPanel>
</template>
