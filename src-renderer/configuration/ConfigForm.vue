<script setup lang="ts">
// The ports and terminals of the text. Each change here is a change to the text, which is then read again.
import { computed, nextTick } from 'vue';
import { hexByte } from '../../src-shared/base/hex.ts';
import { type PortSetup, freeZlus } from '../../src-shared/config/changes.ts';
import type { Span } from '../../src-shared/config/diagnostics.ts';
import type { PortConfig, StationSettings, TerminalConfig } from '../../src-shared/config/model.ts';
import { Rewriter } from '../../src-shared/config/rewrite.ts';
import type { Subject } from '../../src-shared/config/statement-reader.ts';
import { newStation } from '../ports/setup/port-form.ts';
import { ROLE_NAMES, defaultTerminalName } from '../ports/words.ts';
import { attempt } from '../state/notices.ts';
import { resumable } from '../state/remembered.ts';
import EmptyState from '../ui/EmptyState.vue';
import UiButton from '../ui/UiButton.vue';
import UiFold from '../ui/UiFold.vue';
import UiNotice from '../ui/UiNotice.vue';
import type { ParsedText } from './parsed-text.ts';
import PortFields from './PortFields.vue';
import TerminalFields from './TerminalFields.vue';

const FIRST_ADDRESS = 0xc1;

const { parsed } = defineProps<{ parsed: ParsedText }>();
const emit = defineEmits<{ edit: [text: string]; reveal: [span: Span] }>();
const openKey = resumable('configuration.open', '');

const subjectsOf = <Kind,>(keyword: string): Kind[] =>
  parsed.statements.flatMap((one) => (one.keyword === keyword && one.subject ? [one.subject as Kind] : []));
const allTerminals = computed(() => subjectsOf<TerminalConfig>('Term').filter(({ written }) => written));
const setups = computed(() =>
  subjectsOf<PortConfig>('Port').map((port) => ({
    port,
    terminals: allTerminals.value.filter((one) => one.port === port.name),
  })),
);
const reader = computed(() => new Rewriter(parsed.source, parsed.statements));

function keyOf(subject: Subject): string {
  return 'zlu' in subject ? `ZLU ${subject.zlu}` : 'lines' in subject ? subject.name : '';
}

/** A port may seem to have no terminals only because their statements have errors. */
function roleOf({ terminals: [first] }: PortSetup): string {
  return first ? ROLE_NAMES[first.station.role] : parsed.config ? ROLE_NAMES.monitor : '';
}

function toggle(subject: Subject, open: boolean): void {
  openKey.value = open ? keyOf(subject) : '';
  const { span } = parsed.statements.find((one) => one.subject === subject)!;
  if (open && span.file === parsed.source.file) emit('reveal', span);
}

/** Opens what the editor's cursor is in. */
function follow(offset: number): void {
  const { subject } =
    parsed.statements.find(
      ({ span }) => span.file === parsed.source.file && offset >= span.offset && offset <= span.offset + span.length,
    ) ?? {};
  if (subject && keyOf(subject)) openKey.value = keyOf(subject);
}

function write(change: (rewriter: Rewriter) => void): void {
  void attempt('change the text', async () => {
    const rewriter = new Rewriter(parsed.source, parsed.statements);
    change(rewriter);
    emit('edit', rewriter.result());
  });
}

function setRole({ terminals }: PortSetup, role: StationSettings['role']): void {
  write((rewriter) => {
    for (const old of terminals) {
      const { t1Ms, pollTimeoutMs } = newStation(role, 0);
      rewriter.setTerminal(old, { ...old, station: { ...old.station, role, t1Ms, pollTimeoutMs } });
    }
  });
}

function addTerminal({ port, terminals }: PortSetup): void {
  const stations = terminals.map(({ station }) => station).filter(({ broadcast }) => !broadcast);
  const model = stations.at(-1) ?? newStation('primary', FIRST_ADDRESS - 1);
  const addresses = Array.from({ length: 254 }, (_, step) => ((model.address + step) % 254) + 1);
  const address = addresses.find((one) => !stations.some((station) => station.address === one)) ?? FIRST_ADDRESS;
  const zlu = freeZlus(allTerminals.value, 1)[0]!;
  const terminal = { zlu, port: port.name, name: defaultTerminalName(address), station: { ...model, address } };
  write((rewriter) => rewriter.addTerminal(terminal));
  void nextTick(() => (openKey.value = keyOf(terminal)));
}

defineExpose({ follow });
</script>

<template>
  <div class="form" role="region" aria-label="Configuration form">
    <div v-for="(setup, index) in setups" :key="index" class="port">
      <UiFold :open="openKey === keyOf(setup.port)" @update:open="toggle(setup.port, $event)">
        <template #heading>
          <strong>Port {{ setup.port.name }}</strong> {{ roleOf(setup) }}
          <span class="muted truncated">{{ setup.port.lines.join(' + ') || 'Emulated' }}</span>
        </template>
        <UiNotice v-if="reader.obstacle(setup.port)" tone="note">{{ reader.obstacle(setup.port) }}</UiNotice>
        <fieldset :disabled="!!reader.obstacle(setup.port)">
          <PortFields
            v-bind="setup"
            @change="write((rewriter) => rewriter.setPort(setup.port, { ...setup.port, ...$event }))"
            @role="setRole(setup, $event)"
          />
        </fieldset>
        <div><UiButton @click="addTerminal(setup)">Add a terminal</UiButton></div>
      </UiFold>
      <UiFold
        v-for="(terminal, place) in setup.terminals"
        :key="place"
        class="terminal"
        :open="openKey === keyOf(terminal)"
        @update:open="toggle(terminal, $event)"
      >
        <template #heading>
          <span class="mono">{{ hexByte(terminal.station.address) }}</span>
          <span class="truncated">{{ terminal.name }}</span>
          <span class="zlu muted">ZLU {{ terminal.zlu }}</span>
        </template>
        <UiNotice v-if="reader.obstacle(terminal)" tone="note">{{ reader.obstacle(terminal) }}</UiNotice>
        <fieldset class="groups" :disabled="!!reader.obstacle(terminal)">
          <TerminalFields :terminal="terminal" @change="write((rewriter) => rewriter.setTerminal(terminal, $event))" />
          <div><UiButton @click="write((rewriter) => rewriter.remove(terminal))">Remove this terminal</UiButton></div>
        </fieldset>
      </UiFold>
    </div>
    <EmptyState
      v-if="setups.length === 0"
      title="The text has no port"
      advice="Choose “Set up…” beside a port on the left, or write a Port statement under Port-Definition."
    />
  </div>
</template>

<style scoped>
.form {
  position: relative;
  height: 100%;
  overflow-y: auto;
  background: var(--surface-panel);
}

.port {
  padding: 4px var(--gutter) 4px 6px;
  border-bottom: 1px solid var(--border);
}

.terminal {
  margin-left: 10px;
}

.zlu {
  margin-left: auto;
  font-size: var(--text-small);
}

.groups {
  display: grid;
  gap: var(--gutter);
}
</style>
