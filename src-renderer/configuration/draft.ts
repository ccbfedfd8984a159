// The text that is being edited, which survives a reload. Until there is one, the view shows the running text.
import { shallowRef, watch } from 'vue';
import type { ConfigText, RunningConfig } from '../../src-shared/api/configuration.ts';
import { api, configuration } from '../state/engine.ts';
import { attempt, question } from '../state/notices.ts';
import { mainTab } from '../state/place.ts';
import { resumable } from '../state/remembered.ts';

export interface Draft extends ConfigText {
  /** Of the running configuration, when the editing began. */
  revision: number;
  /** False for a refused file as it was opened, which can be opened again. */
  isEdited: boolean;
}

export const editing = resumable<{ draft?: Draft }>('configuration', {});
const refusedSeenId = resumable('configuration.refused', 0);

export const running = shallowRef<RunningConfig>();

export async function fetchRunning(): Promise<void> {
  running.value = await api().configuration.running();
}

async function showRefused(): Promise<void> {
  const file = await api().configuration.refused();
  if (!file) return;
  const run = (): void => {
    editing.value = { draft: { ...file, revision: configuration.value!.revision, isEdited: false } };
    mainTab.value = 'configuration';
  };
  if (!editing.value.draft?.isEdited) return run();
  question.value = {
    title: `Edit ${file.name}?`,
    text: `It could not be started. Opening it in the editor discards your edits to ${editing.value.draft.name}.`,
    choices: [{ label: 'Discard my edits', run }],
  };
}

watch(configuration, (state) => {
  const { draft } = editing.value;
  if (draft && !draft.isEdited && draft.revision !== state?.revision) editing.value = {};
  if (state?.refusedId === undefined || state.refusedId === refusedSeenId.value) return;
  refusedSeenId.value = state.refusedId;
  void attempt('show the configuration', showRefused);
});
