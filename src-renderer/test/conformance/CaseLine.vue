<script setup lang="ts">
// One verdict, which opens to its rule and frames. A failure starts open.
import { computed, ref } from 'vue';
import type { ConformanceSoFar } from '../../../src-shared/api/tests.ts';
import { counted } from '../../../src-shared/base/text.ts';
import { VERDICT_WORDS } from '../../../src-shared/tester/conformance.ts';
import { api, captures } from '../../state/engine.ts';
import { useQuery } from '../../state/query.ts';
import UiFold from '../../ui/UiFold.vue';
import UiIcon from '../../ui/UiIcon.vue';
import FactList from '../FactList.vue';
import FrameList from '../FrameList.vue';

/** The last ones hold the fault, and must be in view with it in a small window. */
const FRAMES_SHOWN = 6;
const TONES = { pass: 'good', fail: 'error', 'not-applicable': 'neutral' } as const;

const { runId, result } = defineProps<{ runId: number; result: ConformanceSoFar['cases'][number] }>();
const isOpen = ref(result.verdict === 'fail');
const showsAll = ref(false);

const { result: evidence, problem } = useQuery({
  // A link holds only while a recording has its frame.
  question: () => (isOpen.value ? captures.value.map(({ id, firstFrame }) => [id, firstFrame]) : undefined),
  ask: () => api().tests.caseFrames(runId, result.id),
});
const frames = computed(() => evidence.value?.answer ?? []);
const hiddenCount = computed(() => (showsAll.value ? 0 : Math.max(0, frames.value.length - FRAMES_SHOWN)));

const facts = computed(() => {
  const { rule, failure, note } = result;
  const texts = { Rule: failure?.rule ?? rule, Expected: failure?.expected, Seen: failure?.seen, Note: note };
  return Object.entries(texts).flatMap(([label, text]) => (text ? [[label, text] as const] : []));
});
</script>

<template>
  <li>
    <UiFold v-model:open="isOpen">
      <template #heading>
        <span class="verdict" :data-tone="TONES[result.verdict]"
          ><UiIcon :name="TONES[result.verdict]" /> {{ VERDICT_WORDS[result.verdict] }}</span
        >
        <span class="truncated" :title="result.title">{{ result.title }}</span>
        <span class="id truncated mono muted">{{ result.id }}</span>
      </template>
      <FactList :facts="facts" />
      <button v-if="hiddenCount > 0" type="button" class="link earlier" @click="showsAll = true">
        Show {{ counted(hiddenCount, 'earlier frame') }}
      </button>
      <p v-else-if="result.framesOmitted > 0" class="muted earlier">
        The trace has {{ counted(result.framesOmitted, 'earlier frame') }} of this case.
      </p>
      <p v-if="problem" data-tone="error">The frames cannot be shown: {{ problem }}</p>
      <FrameList :frames="frames.slice(hiddenCount)" />
    </UiFold>
  </li>
</template>

<style scoped>
.verdict {
  flex: none;
  min-width: 50px;
  font-weight: 600;
}

.id {
  flex: 1 1 0;
  text-align: right;
}

.earlier {
  margin-bottom: -8px;
  font-size: var(--text-small);
}
</style>
