<script setup lang="ts">
// The options of one line that have no field of their own.
import { computed } from 'vue';
import type { LineChoices } from '../../../src-shared/api/ports.ts';
import UiInput from '../../ui/UiInput.vue';
import UiSelect from '../../ui/UiSelect.vue';
import { type LineForm, RATE_OPTIONS, optionsOf } from './line-form.ts';

const VALUE_LABELS: Record<string, string> = { '': 'Default', true: 'Yes', false: 'No' };

const { choices, withDirection } = defineProps<{ choices: LineChoices; legend: string; withDirection: boolean }>();
const line = defineModel<LineForm>({ required: true });

const options = computed(() => {
  // The port's own fields say these. One shows here only while it overrides its field.
  const doubles = [RATE_OPTIONS[line.value.kind], 'interface', 'encoding'].filter(
    (name) => !(name! in line.value.options),
  );
  const hidden = ['framing', ...doubles, ...(withDirection ? [] : ['dir'])];
  return optionsOf(line.value, choices).filter(([name]) => !hidden.includes(name));
});
</script>

<template>
  <fieldset v-if="options.length > 0">
    <legend>{{ legend }}</legend>
    <div class="fields">
      <template v-for="[name, option] in options" :key="name">
        <UiSelect
          v-if="'values' in option"
          :label="name"
          :hint="option.help"
          :options="['', ...option.values].map((value) => ({ value, label: VALUE_LABELS[value] ?? value }))"
          :model-value="line.options[name] ?? ''"
          @update:model-value="line.options[name] = $event"
        />
        <UiInput
          v-else
          :label="name"
          :hint="option.help"
          :placeholder="`${option.min} to ${option.max}`"
          :model-value="line.options[name] ?? ''"
          @update:model-value="line.options[name] = $event"
        />
      </template>
    </div>
  </fieldset>
</template>

<style scoped>
.fields {
  --field-width: 170px;
}
</style>
