<script setup lang="ts">
import { computed } from 'vue';
import type { ReplyChoice } from '../../src-shared/api/tests.ts';
import { hexByte } from '../../src-shared/base/hex.ts';
import { counted } from '../../src-shared/base/text.ts';
import { UserError, messageOf } from '../../src-shared/base/user-error.ts';
import type { TerminalSnapshot } from '../../src-shared/status/snapshot.ts';
import { parseReplies } from '../../src-shared/tester/replies.ts';
import { decodeRepliesFile } from '../../src-shared/tester/replies-file.ts';
import { api } from '../state/engine.ts';
import { attempt } from '../state/notices.ts';
import EmptyState from '../ui/EmptyState.vue';
import type { Column } from '../ui/table.ts';
import UiButton from '../ui/UiButton.vue';
import UiField from '../ui/UiField.vue';
import UiSelect from '../ui/UiSelect.vue';
import UiTable from '../ui/UiTable.vue';
import { port, terminals } from './bench.ts';
import { useForm } from './form.ts';
import ToolPanel from './ToolPanel.vue';

/** They must fit one message to the engine, even with every character escaped. */
const LONGEST_RULES = 128 * 1024;
const EVERY_STATION = -1;
const EXAMPLE = `# The first rule that matches a message answers it.
"PING"            -> "PONG"
contains E'LOGON' -> E'WELCOME', E'READY'
starts X'01 ??'   -> X'81' [1] "OK"
any               -> nothing
`;
const SYNTAX = `Match with is, starts, ends, contains or any. Data is "text", E'EBCDIC' or X'C1 ??'. A reply may also hold echo or [offset:length] of the message, and a comma starts another.`;
const WAYS = [
  { value: 'echo', label: 'The same message (echo)' },
  { value: 'rules', label: 'Rules' },
  { value: 'off', label: 'Nothing (off)' },
] as const;
const COLUMNS: Column<TerminalSnapshot>[] = [
  { label: 'Address', kind: 'code', value: ({ config }) => hexByte(config.station.address) },
  { label: 'Name', value: ({ config }) => config.name },
  { label: 'State', value: ({ state }) => state },
  { label: 'Replies', value: ({ replies }) => replies ?? 'off', tone: ({ replies }) => (replies ? 'good' : 'neutral') },
  { label: 'Received', kind: 'figure', value: ({ received }) => received },
  { label: 'Sent', kind: 'figure', value: ({ sent }) => sent },
];

const form = useForm('replies');
const zlu = form.choice('zlu', () => EVERY_STATION);
const way = form.choice<(typeof WAYS)[number]['value']>('way', () => 'echo');
const rules = form.choice('rules', () => EXAMPLE);

const stations = computed(() => [
  { value: EVERY_STATION, label: 'Every station of the port' },
  ...terminals.value.map(({ config }) => ({
    value: config.zlu,
    label: `${hexByte(config.station.address)} ${config.name}`,
  })),
]);
const mistakes = computed(() => {
  try {
    parseReplies(rules.value, 'This');
    return undefined;
  } catch (error) {
    return messageOf(error).replace(/^This:/gm, 'Line ');
  }
});

function loadFile(): void {
  const input = Object.assign(document.createElement('input'), { type: 'file' });
  input.onchange = () =>
    attempt('read the rules', async () => {
      const file = input.files?.[0];
      if (file && file.size > LONGEST_RULES) {
        throw new UserError(`${file.name} has more than ${counted(LONGEST_RULES, 'byte')}. Load it with AR in zterm.`);
      }
      if (file) rules.value = decodeRepliesFile(new Uint8Array(await file.arrayBuffer()), file.name);
    });
  input.click();
}

function run(): Promise<void> {
  if (way.value === 'rules' && mistakes.value) throw new UserError('The rules have a mistake, so nothing was changed.');
  const choice: ReplyChoice = way.value === 'rules' ? { name: 'rules', rules: rules.value } : way.value;
  const zlus = terminals.value
    .map(({ config }) => config.zlu)
    .filter((one) => [EVERY_STATION, one].includes(zlu.value));
  if (zlus.length === 0) throw new UserError('Choose a station.');
  return api().tests.setReplies(zlus, choice);
}
</script>

<template>
  <ToolPanel action="Set replies" :run="run">
    <UiSelect v-model="zlu" label="Station" :options="stations" />
    <UiSelect
      v-model="way"
      label="Answers each message with"
      :options="WAYS"
      hint="Its receiver, such as zterm, still gets the message."
    />
    <div v-if="way === 'rules'"><UiButton @click="loadFile">Load rules from a file…</UiButton></div>
    <template #results>
      <template v-if="port">
        <UiTable label="Automatic replies" :columns="COLUMNS" :rows="terminals" :row-key="({ config }) => config.zlu" />
        <UiField
          v-if="way === 'rules'"
          v-slot="{ control }"
          class="rules"
          label="Rules, one a line"
          :hint="SYNTAX"
          :problem="mistakes"
        >
          <textarea v-model="rules" v-bind="control" :maxlength="LONGEST_RULES" wrap="off" spellcheck="false" />
        </UiField>
      </template>
      <EmptyState
        v-else
        title="Stand in for a terminal"
        advice="A secondary can answer its host’s messages by itself: with an echo, or by rules."
      />
    </template>
  </ToolPanel>
</template>

<style scoped>
.rules {
  padding: var(--gutter);
  white-space: pre-line;
}

.rules textarea.ui-control {
  height: 150px;
  padding: 6px 8px;
  font-family: var(--font-mono);
  font-size: var(--text-small);
  resize: vertical;
}
</style>
