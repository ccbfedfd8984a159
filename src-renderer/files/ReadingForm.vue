<script setup lang="ts">
import { computed } from 'vue';
import type { ReadChoices, Reading } from '../../src-shared/api/files.ts';
import { READ_FORMATS } from '../../src-shared/api/read-formats.ts';
import { PROFILES } from '../../src-shared/decode/analyzed-frame.ts';
import { IMPORT_FORMAT_NAMES, NO_CLOCK } from '../../src-shared/frame/reading.ts';
import type { Direction } from '../../src-shared/frame/record.ts';
import UiInput from '../ui/UiInput.vue';
import UiSelect from '../ui/UiSelect.vue';
import { type ReadingFields, applicable, rateProblem } from './reading-form.ts';
import { PROFILE_NAMES } from './words.ts';

type Options<Value> = { value: Value | undefined; label: string }[];

const SENDERS: Options<Direction> = [
  { value: undefined, label: 'Automatic' },
  { value: 'command', label: 'The primary only' },
  { value: 'response', label: 'Secondaries only' },
];

const { reading, analysis } = defineProps<{ reading: Reading; analysis?: Pick<ReadChoices, 'modulo' | 'profile'> }>();
const fields = defineModel<ReadingFields>({ required: true });

const applies = computed(() => applicable(fields.value, reading));
/** What was used and not chosen. */
const guessed = computed((): ReadChoices => {
  const used = Object.entries({ ...reading.facts?.settings, ...analysis });
  return Object.fromEntries(used.filter(([key]) => !(key in reading.choices)));
});

function withAutomatic<Value>(pairs: [Value, string][], guess: Value | undefined): Options<Value> {
  const found = pairs.find(([value]) => value === guess)?.[1];
  const automatic = { value: undefined, label: found ? `Automatic: ${found}` : 'Automatic' };
  return [automatic, ...pairs.map(([value, label]) => ({ value, label }))];
}

const options = computed(() => {
  const { from, fcs, modulo, profile, encoding, data, clock } = guessed.value;
  const channels = reading.facts?.channels?.map((name): [string, string] => [name, name]) ?? [];
  const clocks: [string, string][] = [[NO_CLOCK, 'From the data'], ...channels];
  const orElse = (label: string, pairs: [string, string][]): Options<string> => [
    { value: undefined, label },
    ...withAutomatic(pairs, undefined).slice(1),
  ];
  return {
    from: withAutomatic(
      IMPORT_FORMAT_NAMES.map((name) => [name, READ_FORMATS[name].label]),
      from,
    ),
    fcs: withAutomatic(
      [true, false].map((has) => [has, has ? 'Present' : 'Absent']),
      fcs,
    ),
    modulo: withAutomatic(
      ([8, 128] as const).map((n) => [n, String(n)]),
      modulo,
    ),
    profile: withAutomatic(
      PROFILES.map((name) => [name, PROFILE_NAMES[name]]),
      profile,
    ),
    encoding: withAutomatic(
      (['nrz', 'nrzi'] as const).map((name) => [name, name.toUpperCase()]),
      encoding,
    ),
    data: withAutomatic(channels, data?.[0]),
    clock: withAutomatic(clocks, clock?.[0]),
    otherData: fields.value.data ? orElse('None', channels) : withAutomatic(channels, data?.[1]).slice(0, 1),
    otherClock:
      fields.value.data && fields.value.otherData && fields.value.clock
        ? orElse('The same clock', clocks)
        : withAutomatic(clocks, clock?.[1]).slice(0, 1),
  };
});

/** A file that names the direction of each frame, or tells no two ends apart, has no sides to swap. */
const sides = computed((): Options<boolean> => {
  const canSwap = reading.facts?.settings.swapSides !== undefined || reading.choices.swapSides;
  return [{ value: undefined, label: 'Automatic' }, ...(canSwap ? [{ value: true, label: 'Swapped' }] : [])];
});
</script>

<template>
  <div class="fields">
    <UiSelect v-model="fields.from" class="two-wide" label="Format" :options="options.from" />
    <UiSelect v-model="fields.fcs" label="FCS" :options="options.fcs" />
    <UiSelect v-model="fields.modulo" label="Modulus" :options="options.modulo" />
    <UiSelect v-model="fields.profile" label="Profile" :options="options.profile" />
    <UiSelect v-model="fields.direction" label="Sent by" :options="SENDERS" />
    <UiSelect
      v-if="sides.length > 1 && !fields.direction"
      v-model="fields.swapSides"
      label="Primary and secondary"
      :options="sides"
    />
    <UiInput
      v-model="fields.rate"
      label="Rate (bit/s)"
      :placeholder="guessed.rateBps ? `Automatic: ${guessed.rateBps}` : 'Automatic'"
      :problem="rateProblem(fields)"
    />
    <UiSelect v-if="applies.encoding" v-model="fields.encoding" label="Encoding" :options="options.encoding" />
  </div>
  <div v-if="applies.channels" class="fields channels">
    <UiSelect v-model="fields.data" label="Data channel" :options="options.data" />
    <UiSelect v-model="fields.clock" label="Clock" :options="options.clock" />
    <UiSelect
      v-model="fields.otherData"
      label="Other direction’s data"
      :hint="fields.data ? undefined : 'Choose the first data channel before this one'"
      :options="options.otherData"
    />
    <UiSelect v-model="fields.otherClock" label="Other direction’s clock" :options="options.otherClock" />
  </div>
</template>

<style scoped>
.fields {
  --field-width: 180px;
}

.channels {
  --field-width: 240px;
}
</style>
