<script setup lang="ts">
import { computed, nextTick, ref, useTemplateRef, watch, watchEffect } from 'vue';
import type { PortRequest } from '../../../src-shared/api/ports.ts';
import { hexByte } from '../../../src-shared/base/hex.ts';
import { messageOf } from '../../../src-shared/base/user-error.ts';
import { LIMITS } from '../../../src-shared/config/model.ts';
import { problemIn, readWholeNumber } from '../../configuration/field-text.ts';
import LineSettingFields from '../../configuration/LineSettingFields.vue';
import StationFields from '../../configuration/StationFields.vue';
import { api, live } from '../../state/engine.ts';
import { notify } from '../../state/notices.ts';
import { mainTab } from '../../state/place.ts';
import { useQuery } from '../../state/query.ts';
import UiButton from '../../ui/UiButton.vue';
import UiCheck from '../../ui/UiCheck.vue';
import UiDialog from '../../ui/UiDialog.vue';
import UiFold from '../../ui/UiFold.vue';
import UiInput from '../../ui/UiInput.vue';
import UiNotice from '../../ui/UiNotice.vue';
import { turnToPort } from '../turn-to-port.ts';
import { USUAL_RATES } from '../words.ts';
import { isNetwork, splitLine } from './line-form.ts';
import LineOptions from './LineOptions.vue';
import LinePicker from './LinePicker.vue';
import { type PortForm, linesInUse, readAddresses, requestOf, stationOf, targetProblem } from './port-form.ts';
import RoleChoice from './RoleChoice.vue';
import { setup } from './setup.ts';

const form = defineModel<PortForm>({ required: true });
const element = useTemplateRef('element');
const searches = ref(0);
const { result, problem: searchProblem } = useQuery({
  question: () => searches.value,
  ask: () => api().ports.choices(),
});
const choices = computed(() => result.value?.answer);
const wasTried = ref(false);
const isBusy = ref(false);
const failure = ref<string>();

const lines = computed(() => linesInUse(form.value));
const legends = computed(() => (lines.value.length === 2 ? ['From the primary', 'From the secondaries'] : ['Line']));
const rateProblem = computed(() => problemIn(readWholeNumber(form.value.rate, LIMITS.rateBps)));
const isSynchronous = computed(
  () =>
    lines.value.some(({ kind }) => kind === 'synclink' || kind === 'emulated') || form.value.port.encoding !== 'nrz',
);
const description = computed(() => {
  if (live.value?.demo && lines.value.some(({ kind }) => kind !== 'emulated')) {
    return 'A real line takes the place of the demo, and is recorded from its first frame.';
  }
  if (live.value?.demo) return 'An emulated port joins the demo, whose recording is not kept.';
  return form.value.isNew ? 'Other ports are not disturbed.' : 'A change restarts this port. Others are not disturbed.';
});

// A line that has not been chosen yet starts as the first adapter that is free.
watchEffect(() => {
  const unchosen = lines.value.findIndex(({ kind }) => kind === '');
  if (!choices.value || unchosen < 0) return;
  const inUse = [
    ...(live.value?.mux?.ports.flatMap(({ config }) => config.lines.map(splitLine)) ?? []),
    ...lines.value,
  ];
  const detected = choices.value.adapters.flatMap(({ line, problem }) => (line && !problem ? [splitLine(line)] : []));
  const free = detected.find(({ target }) => !inUse.some((line) => line.target === target));
  form.value.lines[unchosen] = free ?? splitLine(lines.value[0]!.kind || 'serial');
});

watch(form, () => (failure.value = undefined), { deep: true });

function close(): void {
  setup.value = {};
}

async function submit(): Promise<void> {
  if (isBusy.value) return;
  [wasTried.value, isBusy.value, failure.value] = [true, true, undefined];
  try {
    const request = requestOf(form.value, choices.value ?? (await api().ports.choices()));
    await nextTick();
    const wrong = element.value?.querySelector<HTMLElement>('input[aria-invalid]');
    if (wrong || !request) return wrong?.focus();
    await start(request);
    close();
  } catch (error) {
    failure.value = messageOf(error);
  } finally {
    isBusy.value = false;
  }
}

async function start(request: PortRequest): Promise<void> {
  const { isNew } = form.value;
  const { captureId, zlus, warnings } = await api().ports.setUp(request);
  const { name } = request.port;
  turnToPort(captureId, name);
  // The Test view opens this dialog to get a port for itself.
  if (isNew && mainTab.value !== 'test') mainTab.value = 'trace';
  const numbers = request.terminals.map(({ station }, index) => `${hexByte(station.address)} is ZLU ${zlus[index]}`);
  const advice =
    zlus.length > 0 ? `${numbers.join(', ')}.\nTo send a test message, type “tx ${zlus[0]} 40 0 1” in zterm.` : '';
  const text = [advice || 'It listens, and never sends.', ...warnings].join('\n');
  notify({ tone: warnings.length > 0 ? 'warning' : 'good', title: `Port ${name} is set up`, text });
}
</script>

<template>
  <UiDialog
    wide
    :title="`${form.isNew ? 'Set up' : 'Change'} port ${form.port.name}`"
    :description="description"
    @close="close"
  >
    <form id="port-setup" ref="element" @submit.prevent="submit">
      <RoleChoice v-model="form.role" @update:model-value="form.changes = {}" />
      <UiCheck
        v-if="form.role === 'monitor'"
        v-model="form.isTap"
        label="Two-sided tap: one receiver for each direction"
      />
      <template v-if="choices">
        <LinePicker
          v-for="(line, index) in lines"
          :key="index"
          v-model="form.lines[index]!"
          :choices="choices"
          :legend="legends[index]!"
          :problem="wasTried ? targetProblem(form, line) : undefined"
        />
        <p class="muted search">
          {{
            choices.adapters.length === 0
              ? 'No adapter was found on the computer that runs zscope.'
              : 'Plugged in another?'
          }}
          <button type="button" class="link" @click="searches++">Look again</button>
        </p>
      </template>
      <div v-if="form.role !== 'monitor' || rateProblem || !lines.every(isNetwork)" class="fields">
        <UiInput
          v-if="rateProblem || !lines.every(isNetwork)"
          v-model="form.rate"
          label="Rate (bit/s)"
          :suggestions="USUAL_RATES"
          :problem="rateProblem"
        />
        <LineSettingFields v-if="isSynchronous" :settings="form.port" @change="Object.assign(form.port, $event)" />
        <UiInput
          v-if="form.role !== 'monitor'"
          v-model="form.addresses"
          class="two-wide"
          label="Addresses"
          placeholder="C1 C2"
          :hint="form.role === 'primary' ? 'Of the devices to poll, in hex' : 'To answer at, in hex'"
          :problem="wasTried ? problemIn(readAddresses(form.addresses)) : undefined"
        />
      </div>
      <div>
        <UiFold v-if="form.role !== 'monitor'">
          <template #heading>Timers and options</template>
          <p v-if="form.terminals.length > 1" class="muted">What you change here goes for every address.</p>
          <StationFields :station="stationOf(form, form.role)" @change="Object.assign(form.changes, $event)" />
        </UiFold>
        <UiFold v-if="choices && lines.some(({ kind }) => kind !== 'emulated')">
          <template #heading>Line options</template>
          <LineOptions
            v-for="(_, index) in lines"
            :key="index"
            v-model="form.lines[index]!"
            :choices="choices"
            :legend="legends[index]!"
            :with-direction="form.role === 'monitor' && !form.isTap"
          />
        </UiFold>
      </div>
    </form>
    <template #pinned>
      <UiNotice v-if="failure || searchProblem" tone="error" role="alert">
        <strong>{{ failure ? 'The port was not set up.' : 'The adapters cannot be listed.' }}</strong>
        <p>{{ failure ?? searchProblem }}</p>
      </UiNotice>
    </template>
    <template #actions>
      <UiButton @click="close">Cancel</UiButton>
      <UiButton primary type="submit" form="port-setup">
        {{ isBusy ? 'Opening the line…' : form.isNew ? 'Start' : 'Apply' }}
      </UiButton>
    </template>
  </UiDialog>
</template>

<style scoped>
.fields {
  --field-width: 140px;
}

.search {
  margin-top: -6px;
  font-size: var(--text-small);
}
</style>
