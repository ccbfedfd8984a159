<script setup lang="ts">
// One line: a detected adapter or a kind of line with its typed target, and its framing.
import { computed, ref } from 'vue';
import type { LineChoices } from '../../../src-shared/api/ports.ts';
import UiInput from '../../ui/UiInput.vue';
import UiSelect from '../../ui/UiSelect.vue';
import { type LineForm, splitLine } from './line-form.ts';

const TARGETS: Record<string, { label: string; placeholder: string; hint?: string }> = {
  serial: { label: 'Device', placeholder: '/dev/ttyUSB0 or COM3' },
  synclink: { label: 'Device', placeholder: '/dev/ttySLG0 or MGHDLC1' },
  tcp: { label: 'Host and port', placeholder: 'host:5000' },
  listen: { label: 'Port to listen on', placeholder: '5000', hint: 'For other computers: 0.0.0.0:5000' },
  emulated: { label: 'Cable name', placeholder: 'To the neighbouring port', hint: 'Ports with one name are joined' },
};

const FRAMING_LABELS: Record<string, string> = {
  async: 'Start/stop HDLC',
  hdlcgw: 'HDLCGW dongle',
  sdlcbridge: 'SDLCBridge dongle',
  ibm3705: 'IBM 3705 emulator',
  stun: 'Cisco STUN',
};

const { choices } = defineProps<{ choices: LineChoices; legend: string; problem?: string }>();
const line = defineModel<LineForm>({ required: true });
/** A path that is being typed may pass through that of a detected adapter. */
const isTyped = ref(false);

const detected = computed(() =>
  choices.adapters.find((adapter) => {
    const { kind, target } = splitLine(adapter.line ?? '');
    return !isTyped.value && adapter.line && kind === line.value.kind && target === line.value.target;
  }),
);

const sources = computed(() => [
  ...choices.adapters.map(({ line, description, path, problem }) => ({
    value: line ?? description,
    label: [description, line ? path : problem].filter(Boolean).join(' · '),
    disabled: !line,
  })),
  ...Object.keys(TARGETS).map((kind) => ({ value: kind, label: `${choices.forms[kind]!.title}…` })),
]);

const source = computed({
  get: () => detected.value?.line ?? line.value.kind,
  set(value: string) {
    isTyped.value = value in TARGETS;
    line.value = splitLine(value);
  },
});

const framings = computed(() => {
  const option = choices.forms[line.value.kind]?.options.framing;
  const names = option && 'values' in option ? option.values : [];
  return names.map((name) => ({ value: name === 'async' ? '' : name, label: FRAMING_LABELS[name] ?? name }));
});
</script>

<template>
  <fieldset>
    <legend>{{ legend }}</legend>
    <div class="line">
      <UiSelect
        v-model="source"
        :class="{ detected }"
        label="Adapter"
        :options="sources"
        :problem="detected?.problem"
      />
      <UiInput
        v-if="!detected && line.kind in TARGETS"
        v-model="line.target"
        v-bind="TARGETS[line.kind]!"
        :problem="problem"
        @input="isTyped = true"
      />
      <UiSelect
        v-if="framings.length > 0"
        label="Framing"
        :options="framings"
        :model-value="line.options.framing?.replace('async', '') ?? ''"
        @update:model-value="line.options.framing = $event"
      />
    </div>
  </fieldset>
</template>

<style scoped>
.line {
  display: grid;
  grid-template-columns: 6fr 6fr 4.5fr;
  gap: 10px;
}

.detected {
  grid-column: span 2;
}
</style>
