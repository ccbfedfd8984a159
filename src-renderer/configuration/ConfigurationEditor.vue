<script setup lang="ts">
// One text, with its form and what can be done with it.
import { computed, ref, toRef, useTemplateRef, watch } from 'vue';
import type { ConfigText } from '../../src-shared/api/configuration.ts';
import { counted } from '../../src-shared/base/text.ts';
import { messageOf } from '../../src-shared/base/user-error.ts';
import { download } from '../state/download.ts';
import { api } from '../state/engine.ts';
import { attempt, notify, question } from '../state/notices.ts';
import SplitPane from '../ui/SplitPane.vue';
import UiButton from '../ui/UiButton.vue';
import UiIcon from '../ui/UiIcon.vue';
import UiNotice from '../ui/UiNotice.vue';
import AnswEditor from './AnswEditor.vue';
import { applyText, effectOf } from './apply.ts';
import ConfigForm from './ConfigForm.vue';
import { editing, running } from './draft.ts';
import { useParsedText } from './parsed-text.ts';
import ProblemList from './ProblemList.vue';

const { shown } = defineProps<{ shown: ConfigText }>();
const editor = useTemplateRef('editor');
const form = useTemplateRef('form');
const parsed = useParsedText(toRef(() => shown));
const isApplying = ref(false);
const failure = ref<string>();

const draft = computed(() => editing.value.draft);
const ownDiagnostics = computed(() => parsed.value.diagnostics.filter(({ file }) => file === shown.name));
const errorCount = computed(() => parsed.value.diagnostics.filter(({ severity }) => severity === 'error').length);
const effect = computed(() => {
  const { config } = parsed.value;
  return draft.value && config && effectOf(shown, config);
});
const isOutdated = computed(
  () => draft.value && !isApplying.value && draft.value.revision !== (running.value?.revision ?? 0),
);

// Each file opens at its first error.
watch(
  () => editor.value && shown.originId,
  () => {
    const first = ownDiagnostics.value.find(({ severity }) => severity === 'error');
    if (first) editor.value?.reveal(first);
  },
  { flush: 'post' },
);

function edit(text: string): void {
  failure.value = undefined;
  const revision = draft.value?.revision ?? running.value?.revision ?? 0;
  const isRunning = text === running.value?.text && shown.originId === running.value.originId;
  editing.value = isRunning
    ? {}
    : { draft: { originId: shown.originId, name: shown.name, text, revision, isEdited: true } };
}

function revert(): void {
  [editing.value, failure.value] = [{}, undefined];
}

function askToApply(): void {
  const { words, interrupted } = effect.value!;
  if (interrupted.length === 0) return void apply();
  question.value = {
    title: 'Interrupt a real line?',
    text: `Apply ${words}. The links on ${interrupted.join(', ')} go down, and frames that pass meanwhile are missed.`,
    choices: [{ label: 'Apply', run: apply }],
  };
}

async function apply(): Promise<void> {
  [isApplying.value, failure.value] = [true, undefined];
  await applyText(shown, parsed.value.config!).catch((error: unknown) => (failure.value = messageOf(error)));
  isApplying.value = false;
}

function save(): Promise<void> {
  return attempt('save the configuration', async () => {
    const saved = await api().configuration.save(shown.originId, shown.text);
    if (!saved) return;
    download(saved);
    notify({ tone: 'good', title: 'Saved', text: saved.name });
  });
}
</script>

<template>
  <div class="column">
    <div class="bar">
      <strong class="truncated">{{ shown.name }}</strong>
      <span class="state truncated" role="status">
        <span v-if="errorCount > 0" data-tone="error">
          <UiIcon name="error" /> {{ counted(errorCount, 'error') }} to mend before it can be applied
        </span>
        <span v-else-if="effect" data-tone="warning"
          ><UiIcon name="warning" /> Not applied. Apply {{ effect.words }}.</span
        >
        <span v-else class="muted"><UiIcon name="good" data-tone="good" /> This is what runs</span>
      </span>
      <UiButton :disabled="!draft || !running" title="Go back to the text of what runs" @click="revert"
        >Revert</UiButton
      >
      <UiButton @click="save">Save as…</UiButton>
      <UiButton primary :disabled="!effect || isApplying" @click="askToApply">Apply</UiButton>
    </div>
    <UiNotice v-if="failure" tone="error" role="alert" @dismiss="failure = undefined">
      <strong>Not applied.</strong> {{ failure }}
    </UiNotice>
    <UiNotice v-else-if="isOutdated" tone="warning">
      The live line has changed since you began to edit. Apply undoes that change; Revert shows it.
    </UiNotice>
    <div class="rest">
      <SplitPane name="configuration form" side="right" :size-px="360" :min-px="300">
        <div class="column">
          <AnswEditor
            ref="editor"
            class="rest"
            :text="shown.text"
            :diagnostics="ownDiagnostics"
            @edit="edit"
            @cursor="form?.follow($event)"
          />
          <ProblemList
            v-if="parsed.diagnostics.length > 0"
            :diagnostics="parsed.diagnostics"
            :file="shown.name"
            @choose="editor?.reveal($event, { focus: true })"
          />
        </div>
        <template #side
          ><ConfigForm ref="form" :parsed="parsed" @edit="edit" @reveal="editor?.reveal($event)"
        /></template>
      </SplitPane>
    </div>
  </div>
</template>

<style scoped>
.column {
  display: flex;
  flex-direction: column;
  height: 100%;
}

.rest {
  flex: 1;
  min-height: 0;
}

.bar {
  display: flex;
  gap: 8px;
  align-items: center;
  padding: 6px var(--gutter);
  border-bottom: 1px solid var(--border);
}

.state {
  flex: 1;
  margin-left: 8px;
}
</style>
