<script setup lang="ts">
// The bytes keep their place at the bottom, and all above them scrolls.
import { computed, ref } from 'vue';
import type { FrameDetail } from '../../src-shared/api/trace.ts';
import { formatDuration } from '../../src-shared/base/text.ts';
import { COMMANDS, tooltip } from '../shell/commands.ts';
import { resumable } from '../state/remembered.ts';
import { foundBytes } from '../trace/find.ts';
import { dateAndTime } from '../trace/time.ts';
import UiNotice from '../ui/UiNotice.vue';
import UiTool from '../ui/UiTool.vue';
import ByteDump from './ByteDump.vue';
import { arrange, type Field, fieldAt } from './fields.ts';
import FieldTree from './FieldTree.vue';
import FrameComment from './FrameComment.vue';
import LinkedText from './LinkedText.vue';

const { captureId, detail } = defineProps<{ captureId: number; detail: FrameDetail }>();

const arranged = computed(() => arrange(detail.tree, detail.hex));
const chosen = resumable('field', '');
const pointed = ref<string>();
const fieldOf = (path?: string): Field | undefined => arranged.value.fields.find((field) => field.path === path);
const pathAt = (offset?: number): string | undefined =>
  offset === undefined ? undefined : fieldAt(arranged.value.fields, offset)?.path;
const found = computed(() => {
  const match = foundBytes.value;
  return match?.captureId === captureId && match.frame === detail.row.n ? match.range : undefined;
});

const facts = computed(() => {
  const { port, deltaUs } = detail.row;
  const delta = deltaUs === undefined ? [] : [`${deltaUs < 0 ? '−' : '+'}${formatDuration(Math.abs(deltaUs) / 1000)}`];
  return [`port ${port}`, ...delta].join(' · ');
});
</script>

<template>
  <div class="detail">
    <div class="head">
      <h2 class="truncated" :title="dateAndTime(detail.row.timeUs)">
        Frame {{ detail.row.n }} <span class="muted">· {{ facts }}</span>
      </h2>
      <UiTool
        icon="comment"
        :label="detail.row.comment ? 'Edit the comment' : 'Add a comment'"
        :title="tooltip(COMMANDS.comment)"
        @click="COMMANDS.comment.run"
      />
    </div>
    <div class="scrolled">
      <FrameComment
        :key="`${captureId}/${detail.row.n}`"
        :capture-id="captureId"
        :frame="detail.row.n"
        :comment="detail.row.comment"
      />
      <UiNotice
        v-for="{ code, severity, title, message } in detail.findings"
        :key="code"
        class="finding"
        :tone="severity"
      >
        <p>
          <strong>{{ title }}.</strong>{{ ' ' }}<LinkedText v-if="message" :text="message" />
        </p>
      </UiNotice>
      <ul v-if="arranged.links.length > 0" class="links muted" aria-label="Related frames">
        <li v-for="{ label, frame } in arranged.links" :key="label"><LinkedText :text="`${label} ${frame}`" /></li>
      </ul>
      <FieldTree v-model:chosen="chosen" v-model:pointed="pointed" :fields="arranged.fields" />
    </div>
    <ByteDump
      :hex="detail.hex"
      :lit="fieldOf(pointed ?? chosen)?.range"
      :found="found"
      :kept-in-view="(found ?? fieldOf(chosen)?.range)?.[0]"
      @point="pointed = pathAt($event)"
      @choose="chosen = pathAt($event) ?? ''"
    />
  </div>
</template>

<style scoped>
.detail {
  display: flex;
  flex-direction: column;
  height: 100%;
}

.head {
  display: flex;
  align-items: center;
  justify-content: space-between;
  padding: 5px 6px 2px var(--gutter);
}

h2 span {
  font-weight: 400;
}

.scrolled {
  position: relative;
  display: grid;
  flex: 1;
  grid-template-columns: minmax(0, 1fr);
  gap: 6px;
  align-content: start;
  min-height: 0;
  padding: 0 var(--gutter) 6px;
  overflow: hidden auto;
  font-size: var(--text-small);
  scrollbar-width: thin;
}

.finding {
  padding: 5px 8px;
}

.links {
  display: flex;
  flex-wrap: wrap;
  gap: 0 14px;
}
</style>
