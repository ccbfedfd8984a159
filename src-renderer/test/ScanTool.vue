<script setup lang="ts">
import { hexByte, parseHex, toSpacedHex } from '../../src-shared/base/hex.ts';
import { counted, formatDuration } from '../../src-shared/base/text.ts';
import { type FoundStation, TOOL_LIMITS } from '../../src-shared/tester/tools.ts';
import type { Column } from '../ui/table.ts';
import UiCheck from '../ui/UiCheck.vue';
import UiInput from '../ui/UiInput.vue';
import UiNotice from '../ui/UiNotice.vue';
import UiTable from '../ui/UiTable.vue';
import { startRun } from './bench.ts';
import { useForm } from './form.ts';
import { addressList, wholeNumber } from './readers.ts';
import RunView from './RunView.vue';
import ToolPanel from './ToolPanel.vue';

const COLUMNS: Column<FoundStation>[] = [
  { label: 'Address', kind: 'code', value: ({ address }) => address, text: ({ address }) => hexByte(address) },
  {
    label: 'Answer',
    kind: 'code',
    value: ({ answer }) => answer,
    tone: ({ answer }) => (answer === 'damaged' ? 'error' : undefined),
  },
  { label: 'It says', value: ({ summary }) => summary },
  { label: 'XID', kind: 'code', value: ({ xid = '' }) => toSpacedHex(parseHex(xid)) },
];

const form = useForm('scan');
const addresses = form.field('Addresses', addressList, { placeholder: '01-FE', hint: 'In hex, such as C1-C8, 41' });
const t1 = form.field('Wait at each (ms)', wholeNumber(TOOL_LIMITS.t1Ms), {
  placeholder: 'About 100; 25 over TCP',
  hint: 'Raise it for a modem that turns slowly',
});
const xidOnly = form.choice('xidOnly', () => false);

const run = (): Promise<number> =>
  startRun('scan', { addresses: addresses.optional(), t1Ms: t1.optional(), xidOnly: xidOnly.value });
</script>

<template>
  <ToolPanel action="Start scan" :run="run" borrows>
    <UiInput v-bind="addresses.input" />
    <UiInput v-bind="t1.input" />
    <UiCheck
      v-model="xidOnly"
      label="Ask with XID only"
      hint="Halves the time, but misses a station that answers only TEST"
    />
    <template #results>
      <RunView
        v-slot="{ result, isFinal }"
        tool="scan"
        title="Find the stations on a line"
        advice="A scan asks each address for its XID, and then tries TEST. Neither resets a link. The port’s own polling pauses meanwhile."
      >
        <p v-if="result.tried > 0" :role="isFinal ? 'status' : undefined">
          <strong>{{ result.stations.length }} of {{ counted(result.tried, 'address', 'addresses') }} answered</strong>
          {{ isFinal ? `in ${formatDuration(1000 * result.seconds)}` : 'so far' }}
        </p>
        <UiNotice v-for="warning in result.warnings" :key="warning" tone="warning">{{ warning }}.</UiNotice>
        <UiTable
          v-if="result.stations.length > 0"
          class="stations"
          label="Stations found"
          :columns="COLUMNS"
          :rows="result.stations"
          :row-key="({ address }) => address"
        />
        <UiNotice v-else-if="isFinal && !result.problem && !result.interrupted" tone="warning">
          Check the cable, the rate, the clock and NRZI. A slow modem needs a longer wait.
        </UiNotice>
      </RunView>
    </template>
  </ToolPanel>
</template>

<style scoped>
.stations {
  width: calc(100% + 2 * var(--gutter));
  margin: 0 calc(-1 * var(--gutter));
  white-space: normal;
}
</style>
