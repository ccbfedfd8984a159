<script setup lang="ts">
import { computed } from 'vue';
import type { CaseInfo, DeviceRole } from '../../../src-shared/tester/conformance.ts';
import { api } from '../../state/engine.ts';
import { useQuery } from '../../state/query.ts';
import UiCheck from '../../ui/UiCheck.vue';
import UiFold from '../../ui/UiFold.vue';
import { groupsOf } from './groups.ts';

const { deviceRole } = defineProps<{ deviceRole: DeviceRole }>();
const only = defineModel<string[] | 'all'>({ required: true });

const { result } = useQuery({ question: () => deviceRole, ask: (role) => api().tests.cases(role) });
const cases = computed(() => result.value?.answer ?? []);
/** The first makes contact, and always runs. */
const optional = computed(() => cases.value.slice(1));
const isChosen = ({ id }: CaseInfo): boolean => only.value === 'all' || only.value.includes(id);

function choose(some: readonly CaseInfo[], wanted: boolean): void {
  const chosen = optional.value.filter((one) => (some.includes(one) ? wanted : isChosen(one)));
  only.value = chosen.length === optional.value.length ? 'all' : chosen.map(({ id }) => id);
}
</script>

<template>
  <UiFold>
    <template #heading>
      Cases
      <span v-if="cases.length > 0" class="muted"
        >{{ only === 'all' ? 'all' : `${only.length + 1} of` }} {{ cases.length }}</span
      >
    </template>
    <UiCheck
      label="All cases"
      hint="The first, which makes contact, always runs"
      :model-value="only === 'all'"
      @update:model-value="choose(optional, $event)"
    />
    <fieldset v-for="group in groupsOf(optional)" :key="group.title">
      <legend>
        <UiCheck
          :label="group.title"
          :model-value="group.cases.every(isChosen)"
          @update:model-value="choose(group.cases, $event)"
        />
      </legend>
      <UiCheck
        v-for="one in group.cases"
        :key="one.id"
        class="case"
        :label="one.title"
        :model-value="isChosen(one)"
        @update:model-value="choose([one], $event)"
      />
    </fieldset>
  </UiFold>
</template>

<style scoped>
.case {
  margin: 0 0 6px 10px;
  font-size: var(--text-small);
}
</style>
