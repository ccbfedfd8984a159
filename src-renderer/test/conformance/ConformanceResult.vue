<script setup lang="ts">
import { computed } from 'vue';
import type { ConformanceSoFar } from '../../../src-shared/api/tests.ts';
import { counted, formatDuration } from '../../../src-shared/base/text.ts';
import { MAY_BE_CONNECTED, NO_CERTIFICATION, type Verdict } from '../../../src-shared/tester/conformance.ts';
import type { Tone } from '../../theme/theme.ts';
import UiNotice from '../../ui/UiNotice.vue';
import CaseLine from './CaseLine.vue';
import { groupsOf } from './groups.ts';

const { result } = defineProps<{ runId: number; result: ConformanceSoFar }>();

const withVerdict = (wanted: Verdict): ConformanceSoFar['cases'] =>
  result.cases.filter(({ verdict }) => verdict === wanted);
const failures = computed(() => withVerdict('fail'));
const others = computed(() => groupsOf(result.cases.filter(({ verdict }) => verdict !== 'fail')));

const summary = computed((): { tone: Tone; title: string } => {
  const { ending, cases, total, current } = result;
  if (!ending && !current) return { tone: 'note', title: 'Disconnecting the device…' };
  if (!ending) return { tone: 'note', title: `Case ${cases.length + 1} of ${total}: ${current!.title}` };
  if (failures.value.length > 0) return { tone: 'error', title: `${counted(failures.value.length, 'case')} failed.` };
  return cases.length < total
    ? { tone: 'warning', title: 'The test is incomplete.' }
    : { tone: 'good', title: 'No case failed.' };
});

const tally = computed(() => {
  const { ending, cases, total } = result;
  return [
    `${withVerdict('pass').length} passed`,
    `${failures.value.length} failed`,
    `${withVerdict('not-applicable').length} not applicable`,
    ending && cases.length < total && `${total - cases.length} not run`,
    ending && `in ${formatDuration(ending.durationMs)}`,
  ]
    .filter(Boolean)
    .join(', ');
});
</script>

<template>
  <UiNotice :tone="summary.tone" :role="result.ending ? 'status' : undefined">
    <p :class="{ truncated: !result.ending }">
      <strong>{{ summary.title }}</strong>
    </p>
    <p>{{ tally }}</p>
    <p v-if="result.ending?.stopped">{{ result.ending.stopped }}</p>
    <p v-if="result.ending?.leftDisconnected === false">{{ MAY_BE_CONNECTED }}</p>
  </UiNotice>
  <ul v-if="failures.length > 0" aria-label="Failures">
    <CaseLine v-for="one in failures" :key="one.id" :run-id="runId" :result="one" />
  </ul>
  <div v-for="group in others" :key="group.title">
    <h3 class="muted">{{ group.title }}</h3>
    <ul>
      <CaseLine v-for="one in group.cases" :key="one.id" :run-id="runId" :result="one" />
    </ul>
  </div>
  <p v-if="result.ending" class="muted">{{ NO_CERTIFICATION }}</p>
</template>

<style scoped>
h3,
p.muted {
  font-size: var(--text-small);
}
</style>
