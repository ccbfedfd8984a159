<script setup lang="ts">
import { computed } from 'vue';
import { hexByte, parseHex, toHex } from '../../../src-shared/base/hex.ts';
import { counted } from '../../../src-shared/base/text.ts';
import { LIMITS } from '../../../src-shared/config/model.ts';
import type { Modulo } from '../../../src-shared/frame/record.ts';
import {
  DEFAULT_POLL_WAIT_MS,
  DEFAULT_T1_MS,
  type DeviceRole,
  type DeviceSettings,
  RESET_WARNING,
} from '../../../src-shared/tester/conformance.ts';
import { TOOL_LIMITS } from '../../../src-shared/tester/tools.ts';
import { attempt, question } from '../../state/notices.ts';
import UiFold from '../../ui/UiFold.vue';
import UiInput from '../../ui/UiInput.vue';
import UiSelect from '../../ui/UiSelect.vue';
import { MODULI } from '../../ui/moduli.ts';
import { addresses, isPrimary, port, startRun, stationAt } from '../bench.ts';
import { useForm } from '../form.ts';
import { stationAddress, wholeNumber } from '../readers.ts';
import RunView from '../RunView.vue';
import ToolPanel from '../ToolPanel.vue';
import CaseChoice from './CaseChoice.vue';
import ConformanceResult from './ConformanceResult.vue';
import SaveMenu from './SaveMenu.vue';

const UNKNOWN = { placeholder: 'Not known' };

const role = computed<DeviceRole>(() => (isPrimary.value ? 'secondary' : 'primary'));
const roles = computed(() => [
  {
    value: 'secondary',
    label: isPrimary.value ? 'Secondary' : 'Secondary (needs a primary port)',
    disabled: !isPrimary.value,
  },
  {
    value: 'primary',
    label: isPrimary.value ? 'Primary (needs a secondary port)' : 'Primary',
    disabled: isPrimary.value,
  },
]);

const form = useForm('conformance');
const address = form.field('Address', stationAddress, { initial: () => addresses.value[0] });
const station = computed(() => stationAt(address.input.modelValue));
const t1 = form.field('T1 (ms)', wholeNumber(TOOL_LIMITS.t1Ms), {
  initial: () => (isPrimary.value ? `${station.value?.t1Ms ?? DEFAULT_T1_MS}` : undefined),
});
const modulo = form.choice<Modulo>('modulo', () => station.value?.modulo ?? 8);
const window = form.field('Window', wholeNumber(LIMITS.window), UNKNOWN);
const frameSize = form.field('Longest data', wholeNumber(TOOL_LIMITS.deviceFrameBytes), UNKNOWN);
const n2 = form.field('Retries (N2)', wholeNumber(TOOL_LIMITS.n2), UNKNOWN);
const wait = form.field('Wait for a poll (s)', wholeNumber(TOOL_LIMITS.pollWaitS), {
  placeholder: `${DEFAULT_POLL_WAIT_MS / 1000}`,
});
const xid = form.field('Our XID (hex)', (text) => toHex(parseHex(text)), { initial: () => station.value?.xid });
const only = form.choice<string[] | 'all'>('only', () => 'all');

function deviceSettings(): DeviceSettings {
  const limits = { t1Ms: t1.optional(), window: window.optional(), frameSize: frameSize.optional(), n2: n2.optional() };
  const device = { role: role.value, address: address.required(), modulo: modulo.value, ...limits };
  if (isPrimary.value) return device;
  const waitS = wait.optional();
  return { ...device, pollWaitMs: waitS && 1000 * waitS, xid: xid.optional() };
}

function run(): void {
  const options = { device: deviceSettings(), only: only.value === 'all' ? undefined : [...only.value] };
  const { name } = port.value!;
  const others = addresses.value.filter((other) => other !== hexByte(options.device.address));
  const neighbours =
    'It sends SNRM and DISC to other addresses too, so take other stations off a multipoint line first.';
  const known =
    others.length > 0 ? ` This port has ${counted(others.length, 'other')}: ${others.slice(0, 8).join(', ')}.` : '';
  question.value = {
    title: `Reset the link on port ${name}?`,
    text: isPrimary.value ? `${RESET_WARNING} ${neighbours}${known}` : RESET_WARNING,
    choices: [
      { label: 'Reset and test', run: () => attempt('start the test', () => startRun('conformance', options, name)) },
    ],
  };
}
</script>

<template>
  <ToolPanel action="Start test…" :run="run" borrows>
    <div class="pair">
      <UiSelect label="The device is a" :options="roles" :model-value="role" />
      <UiInput v-bind="address.input" :suggestions="addresses" />
    </div>
    <div>
      <UiFold>
        <template #heading>Timers and limits</template>
        <div class="pair">
          <UiInput v-bind="t1.input" :placeholder="isPrimary ? `${DEFAULT_T1_MS}` : UNKNOWN.placeholder" />
          <UiSelect v-model="modulo" label="Modulo" :options="MODULI" />
          <UiInput
            v-for="{ input } in [window, frameSize, n2, ...(isPrimary ? [] : [wait, xid])]"
            :key="input.label"
            v-bind="input"
          />
        </div>
        <p class="muted small">
          T1 is
          {{
            isPrimary
              ? 'how long the device may take to answer; a shorter one speeds the test'
              : 'the device’s own timer'
          }}. A limit that you leave blank is not held against it.
        </p>
      </UiFold>
      <CaseChoice v-model="only" :device-role="role" />
    </div>
    <template #results>
      <RunView
        tool="conformance"
        title="Does the device keep the rules of SDLC?"
        advice="The test puts it in each state, and sends it proper, malformed and untimely frames. Each failure gives the rule and the frames that broke it. This resets the link."
      >
        <template #actions="{ run: { id }, result }"><SaveMenu v-if="result.ending" :run-id="id" /></template>
        <template #default="{ run: { id }, result }"
          ><ConformanceResult :key="id" :run-id="id" :result="result"
        /></template>
      </RunView>
    </template>
  </ToolPanel>
</template>

<style scoped>
.small {
  font-size: var(--text-small);
}
</style>
