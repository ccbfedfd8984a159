<script setup lang="ts">
// Find, or go to frame.
import { ref } from 'vue';
import type { CaptureState } from '../../src-shared/api/captures.ts';
import { MAX_SEARCH_CHARACTERS } from '../../src-shared/api/trace.ts';
import { COMMANDS, tooltip } from '../shell/commands.ts';
import { goToFrame } from '../state/navigation.ts';
import UiTool from '../ui/UiTool.vue';
import { bar, closeBar, findAgain, findBy, findText, searchStatus } from './find.ts';
import SearchStatus from './SearchStatus.vue';

const KINDS: Record<typeof findBy.value, { label: string; example: string }> = {
  text: { label: 'Text', example: 'in EBCDIC or ASCII' },
  hex: { label: 'Hex', example: '6B 80 00' },
  summary: { label: 'Summary or comment', example: 'BIND' },
  filter: { label: 'Filter', example: 'type == "FRMR"' },
};

const { capture } = defineProps<{ capture: CaptureState }>();
const number = ref('');

function go(): void {
  const { firstFrame, lastFrame } = capture;
  const digits = number.value.replace(/[\s,]/g, '');
  const frame = /^\d+$/.test(digits) ? Number(digits) : 0;
  if (frame < firstFrame || frame > lastFrame) {
    const text = lastFrame ? `Type a number from ${firstFrame} to ${lastFrame}` : 'There are no frames yet';
    searchStatus.value = { tone: 'error', text };
    return;
  }
  closeBar();
  void goToFrame(frame);
}
</script>

<template>
  <div class="bar" role="search" @keydown.esc="closeBar">
    <template v-if="bar === 'find'">
      <label for="trace-bar-entry" class="muted">Find</label>
      <select v-model="findBy" aria-label="Kind of search">
        <option v-for="({ label }, kind) in KINDS" :key="kind" :value="kind">{{ label }}</option>
      </select>
      <input
        id="trace-bar-entry"
        v-model="findText"
        class="mono"
        :placeholder="KINDS[findBy].example"
        :maxlength="MAX_SEARCH_CHARACTERS"
        autocomplete="off"
        spellcheck="false"
        @keydown.enter="findAgain(!$event.shiftKey)"
      />
      <UiTool icon="up" label="Find previous" :title="tooltip(COMMANDS.findPrevious)" @click="findAgain(false)" />
      <UiTool icon="down" label="Find next" :title="tooltip(COMMANDS.findNext)" @click="findAgain(true)" />
    </template>
    <template v-else>
      <label for="trace-bar-entry" class="muted">Go to frame</label>
      <input
        id="trace-bar-entry"
        v-model="number"
        class="mono"
        inputmode="numeric"
        :placeholder="`${capture.firstFrame} to ${capture.lastFrame}`"
        autocomplete="off"
        @keydown.enter="go"
      />
      <UiTool @click="go">Go</UiTool>
    </template>
    <SearchStatus class="outcome" />
    <UiTool icon="close" label="Close" title="Close (Esc)" @click="closeBar" />
  </div>
</template>

<style scoped>
.bar {
  display: flex;
  gap: 4px;
  align-items: center;
  padding: 4px 6px 4px var(--gutter);
  border-bottom: 1px solid var(--border);
  background: var(--surface-panel);
  font-size: var(--text-small);
}

label {
  margin-right: 4px;
  white-space: nowrap;
}

input,
select {
  height: 24px;
  padding: 0 6px;
  border: 1px solid var(--border-strong);
  border-radius: 4px;
  background: var(--surface-sunken);
  color: var(--text);
}

select {
  font: inherit;
  field-sizing: content;
}

input {
  flex: 0 1 180px;
  min-width: 80px;
}

.outcome {
  flex: 1;
  margin-left: 4px;
}
</style>
