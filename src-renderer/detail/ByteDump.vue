<script setup lang="ts">
import { computed, ref, useTemplateRef, watch } from 'vue';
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

const { hex } = defineProps<{ hex: string; lit?: DetailNode }>();
const emit = defineEmits<{ point: [offset: number | undefined]; choose: [offset: number | undefined] }>();

const code = remembered<keyof typeof GLYPHS>('text-code', 'EBCDIC');
const size = useElementSize(useTemplateRef('dump'));
const bytes = computed(() => parseHex(hex));
const limit = ref(FIRST_BYTES);
watch(bytes, () => (limit.value = FIRST_BYTES));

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
  <div class="head">
    <h3>Bytes</h3>
    <button v-for="(_, name) in GLYPHS" :key="name" type="button" :aria-pressed="name === code" @click="code = name">
      {{ name }}
    </button>
  </div>
  <div
    ref="dump"
    class="dump mono"
    @mouseover="emit('point', offsetUnder($event))"
    @mouseleave="emit('point', undefined)"
    @click="emit('choose', offsetUnder($event))"
  >
    <div v-for="(cells, line) in lines" :key="line" class="line">
      <span class="muted">{{ hexNumber(line * perLine, 4) }}</span>
      <span class="hex" :style="{ width: `${3 * perLine}ch` }">
        <span
          v-for="{ byte, offset } in cells"
          :key="offset"
          :data-offset="offset"
          :class="{ lit: covers(lit, offset) }"
        >
          {{ hexByte(byte) }}
        </span>
      </span>
      <span class="text">
        <span
          v-for="{ byte, offset } in cells"
          :key="offset"
          :data-offset="offset"
          :class="{ lit: covers(lit, offset) }"
          v-text="GLYPHS[code](byte)"
        />
      </span>
    </div>
  </div>
  <button v-if="bytes.length > limit" type="button" class="link" @click="limit = Infinity">
    Show all {{ counted(bytes.length, 'byte') }}
  </button>
</template>

<style scoped>
.head {
  display: flex;
  gap: 2px;
  align-items: center;
  margin-bottom: -4px;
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
  line-height: 20px;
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
</style>
