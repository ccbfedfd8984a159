<script setup lang="ts">
// What every tool has: the port, a form with its button, and results beside them.
import { computed, ref, watch } from 'vue';
import { counted } from '../../src-shared/base/text.ts';
import { messageOf } from '../../src-shared/base/user-error.ts';
import { PORTS_PER_CARD, portName } from '../../src-shared/config/model.ts';
import { beginSetup, setup } from '../ports/setup/setup.ts';
import { ROLE_NAMES } from '../ports/words.ts';
import EmptyState from '../ui/EmptyState.vue';
import UiButton from '../ui/UiButton.vue';
import UiNotice from '../ui/UiNotice.vue';
import UiSelect from '../ui/UiSelect.vue';
import { chosenPort, port, ports, tool } from './bench.ts';

/** What `run` throws is shown above the button. A tool that `borrows` the line must wait for another that has it. */
const { run, borrows } = defineProps<{ action: string; run: () => unknown; borrows?: boolean }>();
const failure = ref<string>();
watch(
  () => port.value?.name,
  () => (failure.value = undefined),
);

const options = computed(() =>
  ports.value.map(({ name, role, description, cause }) => ({
    value: name,
    label: `${name} ${ROLE_NAMES[role]} · ${description}`,
    disabled: cause !== undefined,
  })),
);
const neededRole = computed(() => (tool.value === 'replies' ? 'secondary' : 'primary'));
const advice = computed(() => {
  const role = ['scan', 'replies'].includes(tool.value) ? neededRole.value : 'primary or a secondary';
  return [...ports.value.slice(0, 2).map(({ cause }) => `${cause}.`), `Set up a port as a ${role}.`].join(' ');
});
const isWaiting = computed(() => borrows && port.value?.lentTo !== undefined);

function setUpPort(): void {
  const nameOf = (index: number): string => portName(Math.floor(index / PORTS_PER_CARD), index % PORTS_PER_CARD);
  let index = 0;
  while (ports.value.some(({ name }) => name === nameOf(index))) index++;
  beginSetup(nameOf(index));
  setup.value.form!.role = neededRole.value;
}

async function submit(): Promise<void> {
  if (isWaiting.value) return;
  failure.value = undefined;
  try {
    await run();
  } catch (error) {
    failure.value = messageOf(error);
  }
}
</script>

<template>
  <div class="panel">
    <form v-if="port" @submit.prevent="submit" @input="failure = undefined">
      <div class="settings">
        <div class="port">
          <UiSelect
            label="Port"
            :options="options"
            :model-value="port.name"
            @update:model-value="chosenPort = $event"
          />
          <button type="button" class="link" aria-label="Set up another port" @click="setUpPort">Set up…</button>
        </div>
        <UiNotice v-if="port.unavailable" tone="warning">The line is down: {{ port.unavailable }}</UiNotice>
        <UiNotice v-if="borrows && port.faults.length > 0" tone="warning">
          These frames will meet {{ counted(port.faults.length, 'injected fault') }}.
          <button type="button" class="link" @click="tool = 'faults'">See faults</button>
        </UiNotice>
        <slot />
      </div>
      <div class="actions">
        <UiNotice v-if="failure" tone="error" role="alert">{{ failure }}</UiNotice>
        <UiButton primary type="submit" :aria-disabled="isWaiting">{{ action }}</UiButton>
        <span class="muted">{{ isWaiting ? `${port.name} is in use by ${port.lentTo}` : `on port ${port.name}` }}</span>
      </div>
    </form>
    <EmptyState v-else class="no-port" title="No port can do this yet" :advice="advice">
      <UiButton primary @click="setUpPort">Set up…</UiButton>
    </EmptyState>
    <section aria-label="Results" tabindex="0"><slot name="results" /></section>
  </div>
</template>

<style scoped>
.panel {
  display: grid;
  grid-template: minmax(0, 1fr) / clamp(240px, 34%, 340px) minmax(0, 1fr);
  height: 100%;
}

form,
.no-port {
  border-right: 1px solid var(--border);
  background: var(--surface-panel);
}

form {
  --field-width: 100px;
  display: flex;
  flex-direction: column;
}

.settings {
  display: grid;
  flex: 1;
  grid-template-columns: minmax(0, 1fr);
  gap: 8px;
  align-content: start;
  padding: 8px var(--gutter);
  overflow-y: auto;
}

.settings :deep(.pair) {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  gap: 8px 10px;
}

.port {
  position: relative;
}

.port .link {
  position: absolute;
  top: 0;
  right: 0;
  font-size: var(--text-small);
}

.actions {
  display: grid;
  grid-template-columns: auto 1fr;
  gap: 8px;
  align-items: center;
  padding: 8px var(--gutter);
  border-top: 1px solid var(--border);
}

.actions [role='alert'] {
  grid-column: 1 / -1;
  max-height: 120px;
  overflow-y: auto;
}

.actions span {
  font-size: var(--text-small);
}

[aria-disabled='true'] {
  opacity: 0.5;
}

section {
  position: relative;
  overflow-y: auto;
}
</style>
