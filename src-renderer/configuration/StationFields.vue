<script setup lang="ts">
// The select and option words as plain fields, and the settings that the words have no room for.
import { computed } from 'vue';
import { parseHex, toHex, toSpacedHex } from '../../src-shared/base/hex.ts';
import { counted, formatDuration } from '../../src-shared/base/text.ts';
import { messageOf } from '../../src-shared/base/user-error.ts';
import { MAX_XID_BYTES, type StationSettings, type TerminalWords } from '../../src-shared/config/model.ts';
import { WORD_FIELDS, type WordField, formatWord } from '../../src-shared/config/words.ts';
import UiCheck from '../ui/UiCheck.vue';
import UiSelect from '../ui/UiSelect.vue';
import { MODULI } from '../ui/moduli.ts';
import CheckedInput from './CheckedInput.vue';

const HINTS: Partial<Record<WordField['name'], string>> = {
  t1Ms: 'The wait for an answer',
  pollTimeoutMs: 'The wait for a poll',
  window: 'Frames sent ahead',
  twoWaySimultaneous: 'Send while waiting for an answer',
  remotePowerControl: 'Wake the station before SNRM',
  halfDuplex: 'Stay quiet until it has answered',
  controlledRts: 'For two-wire and multipoint lines',
  broadcast: 'Reaches every station, at address FF',
  loop: 'On an emulated ring only',
  noSlowPoll: 'Keep trying a dead station, though others wait',
};

/** With `words`, each group is headed by the word that it is stored in. */
const { station, words } = defineProps<{ station: StationSettings; words?: TerminalWords }>();
const emit = defineEmits<{ change: [changes: Partial<StationSettings>] }>();

const fields = computed(() => WORD_FIELDS.filter(({ role }) => (role ?? station.role) === station.role));
const quantities = computed(() => fields.value.filter(({ word }) => word === 'select'));
const pacing = computed(() => fields.value.filter(({ name }) => name === 'loopPacingMs' && station.loop));
/** A bit that means nothing in this role still shows while it is set. Without the words, address FF is the broadcast. */
const options = computed(() =>
  WORD_FIELDS.filter(
    (field) =>
      field.word === 'option' &&
      field.name !== 'role' &&
      (field.name !== 'broadcast' || words) &&
      (fields.value.includes(field) || station[field.name]),
  ),
);

function choicesOf({ name, values, unit }: WordField): { value: number; label: string }[] {
  const windows = Array.from({ length: station.modulo - 1 }, (_, index) => index + 1);
  const numbers = [...new Set([...(name === 'window' ? windows : values), station[name]].map(Number))];
  const label = (value: number): string =>
    unit === 'ms' ? formatDuration(value) : unit === 'bytes' ? counted(value, 'byte') : `${value}`;
  return numbers.sort((a, b) => a - b).map((value) => ({ value, label: label(value) }));
}

function takeXid(text: string): string | void {
  try {
    const bytes = parseHex(text);
    if (bytes.length > MAX_XID_BYTES) return `Give ${MAX_XID_BYTES} bytes at most.`;
    emit('change', { xid: toHex(bytes) });
  } catch (error) {
    return messageOf(error);
  }
}
</script>

<template>
  <fieldset>
    <legend>
      Timers and sizes <span v-if="words" class="muted">· select word {{ formatWord(words, 'select') }}</span>
    </legend>
    <div class="fields">
      <UiSelect
        v-for="field in [...quantities, ...pacing]"
        :key="field.name"
        :label="field.label"
        :hint="HINTS[field.name]"
        :options="choicesOf(field)"
        :model-value="Number(station[field.name])"
        @update:model-value="emit('change', { [field.name]: $event })"
      />
    </div>
  </fieldset>
  <fieldset>
    <legend>
      Options <span v-if="words" class="muted">· option word {{ formatWord(words, 'option') }}</span>
    </legend>
    <div class="fields options">
      <UiCheck
        v-for="field in options"
        :key="field.name"
        :label="`${field.label} (${field.mnemonic})`"
        :hint="HINTS[field.name]"
        :model-value="Boolean(station[field.name])"
        @update:model-value="emit('change', { [field.name]: $event })"
      />
    </div>
  </fieldset>
  <fieldset>
    <legend>Procedure</legend>
    <div class="fields">
      <UiSelect
        label="Modulo"
        :options="MODULI"
        :model-value="station.modulo"
        @update:model-value="
          emit('change', { modulo: $event, ...(station.window >= $event && { window: $event - 1 }) })
        "
      />
      <CheckedInput
        v-if="station.role === 'secondary' || station.xid"
        label="XID answer (hex)"
        :value="toSpacedHex(parseHex(station.xid))"
        :take="takeXid"
      />
      <UiCheck
        class="full-width"
        label="Send REJ on a sequence gap"
        :model-value="station.rej"
        @update:model-value="emit('change', { rej: $event })"
      />
    </div>
  </fieldset>
</template>

<style scoped>
.options {
  --field-width: 260px;
}

legend span {
  font-weight: 400;
}
</style>
