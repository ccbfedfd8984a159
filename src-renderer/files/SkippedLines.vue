<script setup lang="ts">
import { counted, printable } from '../../src-shared/base/text.ts';
import type { ReadFacts } from '../../src-shared/frame/reading.ts';

defineProps<{ skipped: NonNullable<ReadFacts['skipped']> }>();
</script>

<template>
  <div>
    <h3>
      {{ counted(skipped.count, 'line') }} passed over
      <span v-if="skipped.lines.length < skipped.count" class="muted">
        · the first {{ skipped.lines.length.toLocaleString('en-US') }}
      </span>
    </h3>
    <ul class="mono" tabindex="0" aria-label="Lines passed over">
      <li v-for="({ line, text }, index) in skipped.lines" :key="index">
        <span class="muted">{{ line }}</span> {{ printable(text.replaceAll('\t', ' ')) }}
      </li>
    </ul>
  </div>
</template>

<style scoped>
h3 {
  margin-bottom: 5px;
  font-size: var(--text-small);
}

ul {
  max-height: 150px;
  padding: 5px 8px 5px 0;
  overflow: auto;
  border: 1px solid var(--border);
  border-radius: var(--radius);
  background: var(--surface-sunken);
  white-space: pre;
}

li span {
  display: inline-block;
  min-width: 5ch;
  margin-right: 1ch;
  text-align: right;
}
</style>
