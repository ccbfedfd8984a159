<script setup lang="ts">
import type { PortSetup } from '../../src-shared/config/changes.ts';
import { LIMITS, type PortConfig, type StationSettings } from '../../src-shared/config/model.ts';
import { ROLE_NAMES } from '../ports/words.ts';
import UiSelect from '../ui/UiSelect.vue';
import CheckedInput from './CheckedInput.vue';
import { readWholeNumber } from './field-text.ts';
import LineSettingFields from './LineSettingFields.vue';

const ROLES = (['primary', 'secondary'] as const).map((value) => ({ value, label: ROLE_NAMES[value] }));

const { port } = defineProps<PortSetup>();
const emit = defineEmits<{ change: [changes: Partial<PortConfig>]; role: [role: StationSettings['role']] }>();

function takeNumber(name: 'rateBps' | 'idlePauseMs', text: string): string | void {
  const value = readWholeNumber(text, LIMITS[name]);
  return typeof value === 'string' ? value : emit('change', { [name]: value });
}

function takeLine(index: number, text: string): void {
  emit('change', { lines: port.lines.toSpliced(index, 1, text.trim()).filter(Boolean) });
}
</script>

<template>
  <div class="fields">
    <CheckedInput
      class="full-width"
      label="Line"
      placeholder="Emulated, to the neighbouring port"
      hint="Such as serial:/dev/ttyUSB0, tcp:host:5000 or listen:5000"
      :value="port.lines[0] ?? ''"
      :take="(text) => takeLine(0, text)"
    />
    <CheckedInput
      v-if="port.lines.length > (terminals.length > 0 ? 1 : 0)"
      class="full-width"
      label="Other side of the tap"
      :value="port.lines[1] ?? ''"
      :take="(text) => takeLine(1, text)"
    />
    <UiSelect
      v-if="terminals[0]"
      label="Role (SEC)"
      :options="ROLES"
      :model-value="terminals[0].station.role"
      @update:model-value="emit('role', $event)"
    />
    <CheckedInput
      label="Rate (bit/s)"
      :hint="
        port.lines.some((line) => /[?&](baud|rate)=/i.test(line)) ? 'The line’s own rate overrides this' : undefined
      "
      :value="`${port.rateBps}`"
      :take="(text) => takeNumber('rateBps', text)"
    />
    <LineSettingFields :settings="port" @change="emit('change', $event)" />
    <CheckedInput
      v-if="terminals[0]?.station.role === 'primary'"
      label="Idle pause (ms)"
      :value="`${port.idlePauseMs}`"
      :take="(text) => takeNumber('idlePauseMs', text)"
    />
  </div>
</template>
