<script setup lang="ts">
import { computed } from 'vue';
import { counted } from '../../src-shared/base/text.ts';
import type { PortSnapshot } from '../../src-shared/status/snapshot.ts';
import { live } from '../state/engine.ts';
import { liveCapture } from '../state/place.ts';
import UiIcon from '../ui/UiIcon.vue';
import UiMenu from '../ui/UiMenu.vue';
import LoadSparkline from './LoadSparkline.vue';
import { portMenu } from './menus.ts';
import { splitLine } from './setup/line-form.ts';
import SignalLamps from './SignalLamps.vue';
import SourceCard from './SourceCard.vue';
import TerminalLine from './TerminalLine.vue';
import { ROLE_NAMES } from './words.ts';

const { port } = defineProps<{ port: PortSnapshot }>();
const terminals = computed(() => live.value?.mux?.terminals.filter(({ config }) => config.port === port.config.name));
/** The cables and devices that the description leaves out. */
const unnamedLines = computed(() =>
  port.config.lines.map((line) => splitLine(line).target).filter((target) => !port.description.includes(target)),
);
</script>

<template>
  <SourceCard :capture-id="liveCapture?.id" :port="port.config.name">
    <template #name>
      <strong>{{ port.config.name }}</strong> {{ ROLE_NAMES[port.role] }}
    </template>
    <template #aside>
      <LoadSparkline :load="port.load" />
      <UiMenu :groups="portMenu(port)">
        <button type="button" class="more" :aria-label="`Port ${port.config.name} menu`"><UiIcon name="more" /></button>
      </UiMenu>
    </template>
    <p class="muted">{{ port.description }}</p>
    <p v-for="line in unnamedLines" :key="line" class="muted">{{ line }}</p>
    <p v-if="port.unavailable" data-tone="error"><UiIcon name="error" /> Unavailable: {{ port.unavailable }}</p>
    <p v-if="port.lentTo" data-tone="note"><UiIcon name="note" /> In use for {{ port.lentTo }}</p>
    <p v-if="port.faults.length > 0" data-tone="warning">
      <UiIcon name="warning" /> {{ counted(port.faults.length, 'injected fault') }} in force
    </p>
    <SignalLamps :signals="port.signals" />
    <div v-if="terminals?.length">
      <TerminalLine v-for="terminal in terminals" :key="terminal.config.zlu" :terminal="terminal" />
    </div>
  </SourceCard>
</template>

<style scoped>
strong {
  margin-right: 5px;
}

.more {
  position: relative;
  margin: -4px -8px -4px -4px;
  padding: 3px 5px;
  border-radius: 4px;
}

.more svg {
  stroke-width: 2.4;
}

.more:is(:hover, [aria-expanded='true']) {
  background: var(--surface-selected);
}

p {
  overflow-wrap: anywhere;
}
</style>
