<script setup lang="ts">
import { hexByte } from '../../src-shared/base/hex.ts';
import { type StationSettings, TERMINAL_NAME_LENGTH, type TerminalConfig } from '../../src-shared/config/model.ts';
import { formatWord } from '../../src-shared/config/words.ts';
import CheckedInput from './CheckedInput.vue';
import { readAddress } from './field-text.ts';
import StationFields from './StationFields.vue';

const { terminal } = defineProps<{ terminal: TerminalConfig }>();
const emit = defineEmits<{ change: [terminal: TerminalConfig] }>();

function changeStation(changes: Partial<StationSettings>): void {
  emit('change', { ...terminal, station: { ...terminal.station, ...changes } });
}

function takeAddress(text: string): string | void {
  const address = readAddress(text);
  return typeof address === 'string' ? address : changeStation({ address });
}

function takeName(name: string): string | void {
  if (name.length > TERMINAL_NAME_LENGTH) return `Give ${TERMINAL_NAME_LENGTH} characters at most.`;
  emit('change', { ...terminal, name });
}
</script>

<template>
  <fieldset>
    <legend>
      Station <span class="muted">· poll word {{ formatWord(terminal.written!, 'poll') }}</span>
    </legend>
    <div class="fields">
      <CheckedInput label="Address (hex)" :value="hexByte(terminal.station.address)" :take="takeAddress" />
      <CheckedInput label="Name" :value="terminal.name" :take="takeName" />
    </div>
  </fieldset>
  <StationFields :station="terminal.station" :words="terminal.written" @change="changeStation" />
</template>

<style scoped>
legend span {
  font-weight: 400;
}
</style>
