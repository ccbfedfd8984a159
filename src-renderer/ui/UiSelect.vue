<script setup lang="ts" generic="Value">
import UiField from './UiField.vue';

defineProps<{
  label: string;
  hint?: string;
  problem?: string;
  options: readonly { value: Value; label: string; disabled?: boolean }[];
}>();
const chosen = defineModel<Value>({ required: true });
</script>

<template>
  <UiField v-slot="{ control }" :label="label" :hint="hint" :problem="problem">
    <select v-model="chosen" v-bind="control">
      <option v-for="(option, index) in options" :key="index" :value="option.value" :disabled="option.disabled">
        {{ option.label }}
      </option>
    </select>
  </UiField>
</template>
