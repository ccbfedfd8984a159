<script setup lang="ts">
import { computed, ref } from 'vue';
import type { FrameDetail } from '../../src-shared/api/trace.ts';
import { formatDuration } from '../../src-shared/base/text.ts';
import { resumable } from '../state/remembered.ts';
import UiNotice from '../ui/UiNotice.vue';
import ByteDump from './ByteDump.vue';
import { fieldAt, flatten } from './fields.ts';
import FieldTree from './FieldTree.vue';

const { detail } = defineProps<{ detail: FrameDetail }>();

const fields = computed(() => flatten(detail.tree));
const chosen = resumable('field', '');
const pointed = ref<string>();
const lit = computed(() => fields.value.find(({ path }) => path === (pointed.value ?? chosen.value)));
const pathAt = (offset?: number): string | undefined =>
  offset === undefined ? undefined : fieldAt(fields.value, offset)?.path;

const facts = computed(() => {
  const { port, deltaUs } = detail.row;
  return [`port ${port}`, ...(deltaUs === undefined ? [] : [`+${formatDuration(deltaUs / 1000)}`])].join(' · ');
});

/** A finding's few words often start with its title, which is then not said twice. */
function afterTitle(title: string, brief: string): string {
  return brief.toLowerCase().startsWith(title.toLowerCase()) ? brief.slice(title.length) : `: ${brief}`;
}
</script>

<template>
  <div class="detail">
    <h2>
      Frame {{ detail.row.n }} <span class="muted">· {{ facts }}</span>
    </h2>
    <UiNotice v-for="{ code, severity, title, brief } in detail.findings" :key="code" :tone="severity">
      <p>
        <strong>{{ title }}</strong>{{ afterTitle(title, brief) }}
      </p>
    </UiNotice>
    <FieldTree v-model:chosen="chosen" v-model:pointed="pointed" :fields="fields" />
    <ByteDump :hex="detail.hex" :lit="lit" @point="pointed = pathAt($event)" @choose="chosen = pathAt($event) ?? ''" />
  </div>
</template>

<style scoped>
.detail {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 8px;
  padding: 10px var(--gutter) var(--gutter);
}

h2 span {
  font-weight: 400;
}
</style>
