<script setup lang="ts">
import { computed, nextTick, ref, useTemplateRef, watch } from 'vue';
import { hexByte, hexNumber, parseHex } from '../../src-shared/base/hex.ts';
import { counted } from '../../src-shared/base/text.ts';
import type { DetailNode } from '../../src-shared/decode/analyzed-frame.ts';
import { asciiGlyph, ebcdicGlyph } from '../../src-shared/decode/ebcdic.ts';
import { remembered } from '../state/remembered.ts';
import { useElementSize } from '../ui/element-size.ts';
import { covers } from './fields.ts';

const GLYPHS = { EBCDIC: ebcdicGlyph, ASCII: asciiGlyph };
/** Each byte is two elements, so the rest of a longer frame is drawn on request. */
const FIRST_BYTES = 1024;
const WIDE_PX = 510;

const {
  hex,
  keptInView = 0,
  lit,
  found,
} = defineProps<{
  hex: string;
  lit?: DetailNode['range'];
  /** What a search matched. */
  found?: DetailNode['range'];
  keptInView?: number;
}>();
const emit = defineEmits<{ point: [offset: number | undefined]; choose: [offset: number | undefined] }>();

const code = remembered<keyof typeof GLYPHS>('text-code', 'EBCDIC');
const dump = useTemplateRef('dump');
const size = useElementSize(dump);
const bytes = computed(() => parseHex(hex));
const limit = ref(FIRST_BYTES);
watch(bytes, () => (limit.value = FIRST_BYTES));
watch([bytes, () => keptInView, dump], async () => {
  // Bytes that the user is pointing at must not move away.
  if (dump.value?.matches(':hover')) return;
  if (keptInView >= limit.value) limit.value = Infinity;
  await nextTick();
  dump.value?.querySelector(`[data-offset="${keptInView}"]`)?.scrollIntoView({ block: 'nearest' });
});
const marksAt = (offset: number): object => ({ lit: covers(lit, offset), found: covers(found, offset) });

const perLine = computed(() => (size.width >= WIDE_PX ? 16 : 8));
const lines = computed(() => {
  const cells = Array.from(bytes.value.subarray(0, limit.value), (byte, offset) => ({ byte, offset }));
  const count = Math.ceil(cells.length / perLine.value);
  return Array.from({ length: count }, (_, line) => cells.slice(line * perLine.value, (line + 1) * perLine.value));
});

function offsetUnder(event: Event): number | undefined {
  const { offset } = (event.target as HTMLElement).dataset;
  return offset === undefined ? undefined : Number(offset);
}
</script>

<template>
  <div class="bytes">
    <div class="head">
      <h3>Bytes</h3>
      <button v-for="(_, name) in GLYPHS" :key="name" type="button" :aria-pressed="name === code" @click="code = name">
        {{ name }}
      </button>
    </div>
    <div
      ref="dump"
      class="dump mono"
      role="group"
      aria-label="Bytes"
      tabindex="0"
      @mouseover="emit('point', offsetUnder($event))"
      @mouseleave="emit('point', undefined)"
      @click="emit('choose', offsetUnder($event))"
    >
      <div v-for="(cells, line) in lines" :key="line" class="line">
        <span class="muted">{{ hexNumber(line * perLine, 4) }}</span>
        <span class="hex" :style="{ width: `${3 * perLine}ch` }">
          <span v-for="{ byte, offset } in cells" :key="offset" :data-offset="offset" :class="marksAt(offset)">
            {{ hexByte(byte) }}
          </span>
        </span>
        <span class="text">
          <span
            v-for="{ byte, offset } in cells"
            :key="offset"
            :data-offset="offset"
            :class="marksAt(offset)"
            v-text="GLYPHS[code](byte)"
          />
        </span>
      </div>
      <button v-if="bytes.length > limit" type="button" class="link" @click="limit = Infinity">
        Show all {{ counted(bytes.length, 'byte') }}
      </button>
    </div>
  </div>
</template>

<style scoped>
.bytes {
  display: flex;
  flex: none;
  flex-direction: column;
  max-height: 34%;
  border-top: 1px solid var(--border);
  font-size: var(--text-small);
}

.head {
  display: flex;
  gap: 2px;
  align-items: center;
  padding: 3px 6px 1px var(--gutter);
}

h3 {
  flex: 1;
}

.head button {
  padding: 3px 7px;
  border-radius: 4px;
  color: var(--text-muted);
  font-size: var(--text-small);
}

.head [aria-pressed='true'] {
  background: var(--surface-current);
  color: var(--accent);
  font-weight: 600;
}

.dump {
  padding: 0 var(--gutter) 4px;
  overflow: hidden auto;
  line-height: 18px;
  scrollbar-width: thin;
  cursor: default;
}

.line {
  display: flex;
  gap: 1ch;
}

.hex {
  flex: none;
  white-space: nowrap;
}

.hex span {
  display: inline-block;
  width: 3ch;
  text-align: center;
}

.text {
  white-space: pre;
}

.text span {
  display: inline-block;
  width: 1ch;
}

.lit {
  background: var(--surface-selected);
  box-shadow: inset 0 -1px var(--accent);
}

.found {
  background: var(--warning-surface);
  box-shadow: inset 0 -2px var(--warning);
  font-weight: 700;
}
</style>
