<script setup lang="ts">
import { computed } from 'vue';
import { hexByte, parseHex, toHex } from '../../../src-shared/base/hex.ts';
import { UserError, messageOf } from '../../../src-shared/base/user-error.ts';
import { TYPE_TITLES } from '../../../src-shared/decode/protocols/sdlc.ts';
import { type FrameType, UNNUMBERED } from '../../../src-shared/frame/control.ts';
import type { Modulo } from '../../../src-shared/frame/record.ts';
import { TYPE_NAMES, parseFrameText } from '../../../src-shared/tester/frame-text.ts';
import { type Word, bytesOf } from '../../../src-shared/tester/words.ts';
import UiCheck from '../../ui/UiCheck.vue';
import UiInput from '../../ui/UiInput.vue';
import UiNotice from '../../ui/UiNotice.vue';
import UiSelect from '../../ui/UiSelect.vue';
import { MODULI } from '../../ui/moduli.ts';
import { addresses, isPrimary, port, startRun, stationAt } from '../bench.ts';
import { useForm } from '../form.ts';
import { wholeNumber } from '../readers.ts';
import ToolPanel from '../ToolPanel.vue';
import FramePreview from './FramePreview.vue';
import SentFrames from './SentFrames.vue';

const IN_HEX = 'hex';
const TYPES = [
  { value: IN_HEX, label: 'Any bytes, in hex…' },
  ...TYPE_NAMES.map((value) => ({ value, label: `${value} · ${TYPE_TITLES[value]}` })),
] as const;
const CODES = [
  { value: 'hex', label: 'Hex' },
  { value: 'text', label: 'ASCII text' },
  { value: 'ebcdic', label: 'EBCDIC text' },
] as const;
const ENDINGS = [
  { value: '', label: 'The right FCS' },
  { value: 'bad-fcs', label: 'A bad FCS' },
  { value: 'fcs=', label: 'This FCS…' },
  { value: 'abort', label: 'An abort' },
];

function hexOfLength(byteCount: number, advice: string): (text: string) => string {
  return (text) => {
    const bytes = parseHex(text);
    if (bytes.length !== byteCount) throw new UserError(advice);
    return toHex(bytes).toUpperCase();
  };
}

const moduloOf = (address: string): Modulo => stationAt(address)?.modulo ?? 8;

const form = useForm('composer');
const type = form.choice<FrameType | typeof IN_HEX>('type', () => 'TEST');
const whole = form.field('Bytes', (text) => toHex(parseHex(text)), {
  initial: () => `${addresses.value[0] ?? 'C1'} F3`,
  hint: 'Address, control and data, without the FCS',
});
const address = form.field('Address', hexOfLength(1, 'Give two hex digits.'), { initial: () => addresses.value[0] });
const pf = form.choice('pf', () => true);
const modulo = form.choice<Modulo>('modulo', () => moduloOf(address.input.modelValue));
const count = (text: string): number => wholeNumber([0, modulo.value - 1])(text);
const ns = form.field('N(S)', count, { placeholder: '0' });
const nr = form.field('N(R)', count, { placeholder: '0' });
const code = form.choice<NonNullable<Word['form']>>('code', () => 'hex');
const data = form.field('Data', (text) => toHex(bytesOf({ text, form: code.value })), { placeholder: 'None' });
const ending = form.choice('ending', () => '');
const fcs = form.field('FCS', hexOfLength(2, 'Give two bytes in the order they are sent.'), { initial: () => '00 00' });

const isNumbered = computed(() => type.value !== IN_HEX && !(type.value in UNNUMBERED));

/** As zterm's FR takes it. */
function frameText(): string {
  const end = ending.value === 'fcs=' ? `fcs=${fcs.required()}` : ending.value;
  if (type.value === IN_HEX) return `${whole.required()} ${end}`;
  const words = [
    ...[type.value, address.required(), pf.value && 'P'],
    type.value === 'I' && `ns=${ns.optional() ?? 0}`,
    isNumbered.value && `nr=${nr.optional() ?? 0} modulo=${modulo.value}`,
    ...[data.optional(), end],
  ];
  return words.filter(Boolean).join(' ');
}

const preview = computed(() => {
  try {
    const frame = parseFrameText(frameText());
    return { frame: { ...frame, modulo: frame.modulo ?? moduloOf(hexByte(frame.bytes[0]!)) } };
  } catch (error) {
    return { problem: messageOf(error) };
  }
});
</script>

<template>
  <ToolPanel action="Send frame" :run="() => startRun('frame', { text: frameText() })" borrows>
    <UiSelect v-model="type" label="Frame" :options="TYPES" />
    <UiInput v-if="type === IN_HEX" v-bind="whole.input" />
    <template v-else>
      <div class="pair">
        <UiInput v-bind="address.input" :suggestions="addresses" />
        <UiCheck v-model="pf" class="pf" :label="isPrimary ? 'Poll (P)' : 'Final (F)'" />
      </div>
      <div v-if="isNumbered" class="counts">
        <UiInput v-if="type === 'I'" v-bind="ns.input" />
        <UiInput v-bind="nr.input" />
        <UiSelect v-model="modulo" label="Modulo" :options="MODULI" />
      </div>
      <UiInput v-bind="data.input" />
    </template>
    <div class="pair">
      <UiSelect v-if="type !== IN_HEX" v-model="code" label="Typed as" :options="CODES" />
      <UiSelect v-model="ending" label="Ends with" :options="ENDINGS" />
      <UiInput v-if="ending === 'fcs='" v-bind="fcs.input" />
    </div>
    <template #results>
      <div class="results">
        <template v-if="port">
          <FramePreview v-if="preview.frame" :frame="preview.frame" :direction="isPrimary ? 'command' : 'response'" />
          <UiNotice v-else tone="warning">There is no frame to show yet. {{ preview.problem }}</UiNotice>
        </template>
        <SentFrames />
      </div>
    </template>
  </ToolPanel>
</template>

<style scoped>
.pf {
  margin-top: 25px;
}

.counts {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: 10px;
}

.results {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 10px;
  padding: 10px var(--gutter);
}
</style>
