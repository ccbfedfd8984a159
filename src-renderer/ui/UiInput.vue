<script setup lang="ts">
import { useId } from 'vue';
import UiField from './UiField.vue';

defineProps<{
  label: string;
  hint?: string;
  problem?: string;
  placeholder?: string;
  suggestions?: readonly (string | number)[];
}>();
const text = defineModel<string>({ required: true });
const listId = useId();
</script>

<template>
  <UiField v-slot="{ control }" :label="label" :hint="hint" :problem="problem">
    <input
      v-model="text"
      v-bind="control"
      :placeholder="placeholder"
      :list="suggestions && listId"
      autocomplete="off"
      spellcheck="false"
    />
    <datalist v-if="suggestions" :id="listId">
      <option v-for="suggestion in suggestions" :key="suggestion" :value="suggestion" />
    </datalist>
  </UiField>
</template>
