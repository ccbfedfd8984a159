<script setup lang="ts">
// How a synchronous line is driven.
import { ELECTRICAL_INTERFACES, type LineSettings } from '../../src-shared/config/model.ts';
import UiSelect from '../ui/UiSelect.vue';

const FIELDS = [
  {
    name: 'encoding',
    label: 'Encoding',
    options: [
      { value: 'nrz', label: 'NRZ' },
      { value: 'nrzi', label: 'NRZI' },
    ],
  },
  {
    name: 'clock',
    label: 'Clock',
    options: [
      { value: 'external', label: 'From the modem' },
      { value: 'internal', label: 'Made here' },
    ],
  },
  { name: 'electrical', label: 'Interface', options: ELECTRICAL_INTERFACES.map((value) => ({ value, label: value })) },
] satisfies { name: keyof LineSettings; label: string; options: unknown }[];

defineProps<{ settings: LineSettings }>();
defineEmits<{ change: [changes: Partial<LineSettings>] }>();
</script>

<template>
  <UiSelect
    v-for="{ name, label, options } in FIELDS"
    :key="name"
    :label="label"
    :options="options"
    :model-value="settings[name] as string"
    @update:model-value="$emit('change', { [name]: $event })"
  />
</template>
