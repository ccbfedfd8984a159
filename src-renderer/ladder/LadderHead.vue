<script setup lang="ts">
import { hexByte } from '../../src-shared/base/hex.ts';
import { partyLabel, showsManyPorts, terminalName } from '../state/analysis.ts';
import { type Lane, type Lanes, PRIMARY_X } from './lanes.ts';

/** A narrower column has no room for a name under its address. */
const ROOMY_PITCH_PX = 60;

const { lanes } = defineProps<{ lanes: Lanes }>();

function nameOf({ station }: Lane): string {
  return station ? [partyLabel(station), terminalName(station)].filter(Boolean).join(' ') : 'Other stations';
}

function captionOf({ station }: Lane): string | undefined {
  if (showsManyPorts.value) return station?.port;
  return station && lanes.pitchPx >= ROOMY_PITCH_PX ? terminalName(station) : undefined;
}
</script>

<template>
  <div class="head" role="row" aria-rowindex="1">
    <span v-for="label in ['No.', 'Time', 'Gap']" :key="label" role="columnheader" class="figure">{{ label }}</span>
    <span role="columnheader" class="stations">
      <span :style="{ left: `${PRIMARY_X}px` }">{{ showsManyPorts ? 'Primaries' : 'Primary' }}</span>
      <span
        v-for="lane in lanes.lanes"
        :key="lane.x"
        :title="nameOf(lane)"
        :style="{ left: `${lane.x}px`, maxWidth: `${lanes.pitchPx}px` }"
      >
        {{ lane.station ? hexByte(lane.station.address) : '…' }}
        <small v-if="captionOf(lane)" class="truncated muted">{{ captionOf(lane) }}</small>
      </span>
    </span>
    <span role="columnheader">What happens</span>
  </div>
</template>

<style scoped>
.head {
  border-bottom: 1px solid var(--border);
  background: var(--surface);
}

.head > span {
  color: var(--text-muted);
  font: 11.5px / 27px var(--font-text);
}

.figure {
  text-align: right;
}

.stations {
  position: relative;
  margin-left: 16px;
}

.stations > span {
  position: absolute;
  top: 50%;
  color: var(--text);
  font-weight: 600;
  line-height: 13px;
  text-align: center;
  translate: -50% -50%;
}

small {
  display: block;
  font-size: var(--text-tiny);
  font-weight: 400;
}
</style>
