<script setup lang="ts">
import { computed } from 'vue';
import { compileFilter } from '../../../src-shared/decode/filter/compile.ts';
import { FAULT_KINDS, FAULT_LIMITS, type Fault, type FaultKind } from '../../../src-shared/frame/faults.ts';
import { formatFault } from '../../../src-shared/tester/fault-text.ts';
import { api } from '../../state/engine.ts';
import { notify } from '../../state/notices.ts';
import UiInput from '../../ui/UiInput.vue';
import UiSelect from '../../ui/UiSelect.vue';
import { port } from '../bench.ts';
import { useForm } from '../form.ts';
import { chance, wholeNumber } from '../readers.ts';
import ToolPanel from '../ToolPanel.vue';
import FaultsInForce from './FaultsInForce.vue';
import { KINDS } from './kinds.ts';

const KIND_OPTIONS = FAULT_KINDS.map((value) => ({ value, label: KINDS[value].label }));
const WAYS = [
  { value: false, label: 'Sent' },
  { value: true, label: 'Received' },
];
const MEASURES = [
  { value: false, label: 'N bits' },
  { value: true, label: 'At a rate' },
];
const TRIGGERS = [
  { value: 'once', label: 'Once' },
  { value: 'always', label: 'Every frame' },
  { value: 'nth', label: 'Every Nth frame' },
  { value: 'random', label: 'At random' },
] as const;
const USUAL_FILTERS = ['type == "I"', 'type == "RR"', 'pf', 'address == 0xC1'];

const form = useForm('faults');
const kind = form.choice<FaultKind>('kind', () => 'drop');
const received = form.choice('received', () => false);
const byRate = form.choice('byRate', () => false);
const bits = form.field('Bits', wholeNumber(FAULT_LIMITS.bits), { initial: () => '1' });
const bitErrorRate = form.field('Chance for each bit', chance, { initial: () => '1e-3' });
const delay = form.field('Delay (ms)', wholeNumber(FAULT_LIMITS.delayMs), { initial: () => '500' });
const pull = form.field('Out for (ms)', wholeNumber(FAULT_LIMITS.pullMs), { placeholder: 'Until cleared' });
const trigger = form.choice<(typeof TRIGGERS)[number]['value']>('trigger', () => 'once');
const every = form.field('N', wholeNumber(FAULT_LIMITS.count), { initial: () => '5' });
const rate = form.field('Chance', chance, { initial: () => '10 %' });
const seed = form.field('Seed', wholeNumber(FAULT_LIMITS.seed), { placeholder: '1' });
const count = form.field('End after (hits)', wholeNumber(FAULT_LIMITS.count), { placeholder: 'No limit' });
const filter = form.field('Only frames that match', readFilter, { placeholder: 'A filter, such as type == "I"' });

const goesEitherWay = computed(() => kind.value === 'drop' || kind.value === 'pull');

function readFilter(text: string): string {
  compileFilter(text);
  return text.trim();
}

function effect(): Partial<Fault> {
  if (kind.value === 'delay') return { durationMs: delay.required() };
  if (kind.value === 'pull') return { durationMs: pull.optional() };
  if (kind.value !== 'bit-errors') return {};
  return byRate.value ? { bitErrorRate: bitErrorRate.required() } : { bits: bits.required() };
}

function timing(): Partial<Fault> {
  if (trigger.value === 'once') return { count: 1 };
  if (trigger.value === 'random') return { rate: rate.required(), seed: seed.optional(), count: count.optional() };
  return { every: trigger.value === 'nth' ? every.required() : 1, count: count.optional() };
}

async function run(): Promise<void> {
  const { name } = port.value!;
  const fault = {
    kind: kind.value,
    received: goesEitherWay.value && received.value,
    ...effect(),
    ...timing(),
    filter: filter.optional(),
  };
  await api().tests.injectFault(name, fault);
  // One that hits once may be over before it is ever listed.
  notify({ tone: 'good', title: `Fault injected on port ${name}`, text: formatFault(fault) });
}
</script>

<template>
  <ToolPanel action="Inject fault" :run="run">
    <UiSelect v-model="kind" label="Fault" :options="KIND_OPTIONS" :hint="KINDS[kind].effect" />
    <div class="pair">
      <template v-if="kind === 'bit-errors'">
        <UiSelect v-model="byRate" label="Flip" :options="MEASURES" />
        <UiInput v-bind="(byRate ? bitErrorRate : bits).input" />
      </template>
      <UiInput v-if="kind === 'delay' || kind === 'pull'" v-bind="(kind === 'delay' ? delay : pull).input" />
      <UiSelect v-if="goesEitherWay" v-model="received" label="On frames" :options="WAYS" />
      <UiSelect v-model="trigger" label="When" :options="TRIGGERS" />
      <UiInput v-if="trigger === 'nth'" v-bind="every.input" />
      <template v-if="trigger === 'random'">
        <UiInput v-bind="rate.input" />
        <UiInput v-bind="seed.input" />
      </template>
      <UiInput v-if="trigger !== 'once'" v-bind="count.input" />
    </div>
    <UiInput v-bind="filter.input" :suggestions="USUAL_FILTERS" />
    <template #results><FaultsInForce /></template>
  </ToolPanel>
</template>
