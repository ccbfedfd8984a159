<script setup lang="ts">
// A run's frames, each with a link into the trace.
import type { RunFrame } from '../../src-shared/api/tests.ts';
import { parseHex } from '../../src-shared/base/hex.ts';
import { displayBytes } from '../../src-shared/decode/field.ts';
import { goToFrame } from '../state/navigation.ts';

const BYTES_SHOWN = 5;

defineProps<{ frames: readonly RunFrame[] }>();
</script>

<template>
  <ul>
    <li v-for="({ place, from, dir, bytes, summary }, index) in frames" :key="index">
      <button
        v-if="place"
        type="button"
        class="link mono"
        :aria-label="`Show frame ${place.n} in the trace`"
        @click="goToFrame(place.n, { captureId: place.captureId })"
      >
        {{ place.n }}
      </button>
      <span v-else class="muted mono">–</span>
      <span :class="dir">{{ from === 'tester' ? 'Sent' : 'Received' }}</span>
      <span class="mono">{{ displayBytes(parseHex(bytes), BYTES_SHOWN) }}</span>
      <span class="summary">{{ summary }}</span>
    </li>
  </ul>
  <p v-if="frames.some(({ place }) => !place)" class="muted">Frames without a number are in no open recording.</p>
</template>

<style scoped>
ul {
  display: grid;
  grid-template-columns: minmax(3ch, max-content) 56px 120px minmax(0, 1fr);
  gap: 2px 10px;
  font-size: var(--text-small);
}

li {
  display: grid;
  grid-column: 1 / -1;
  grid-template-columns: subgrid;
  align-items: baseline;
}

li > :first-child {
  text-align: right;
}

.link {
  text-decoration: underline;
}

.command {
  color: var(--command);
}

.response {
  color: var(--response);
}

.summary {
  overflow-wrap: anywhere;
}

p {
  font-size: var(--text-small);
}
</style>
