// The tool on show, and the port that it will use.
import { computed, watch } from 'vue';
import type { RunOptions, RunRequest, RunTool } from '../../src-shared/api/tests.ts';
import { hexByte } from '../../src-shared/base/hex.ts';
import type { StationSettings } from '../../src-shared/config/model.ts';
import { type TestTool, whyUnsuitable } from '../../src-shared/tester/suitability.ts';
import { api, live } from '../state/engine.ts';
import { capture, place } from '../state/place.ts';
import { resumable } from '../state/remembered.ts';

export const tool = resumable<TestTool>('test.tool', 'conformance');
export const chosenPort = resumable('test.port', '');
const lastTracedPort = resumable('test.traced-port', '');

export const ports = computed(() => {
  const { ports = [], terminals = [] } = live.value?.mux ?? {};
  return ports.map((port) => ({ ...port, name: port.config.name, cause: whyUnsuitable(tool.value, port, terminals) }));
});

export const port = computed(() => {
  const suitable = ports.value.filter(({ cause }) => !cause);
  return suitable.find(({ name }) => name === chosenPort.value) ?? suitable[0];
});

/** The port's own, without a broadcast terminal. */
export const terminals = computed(() =>
  (live.value?.mux?.terminals ?? []).filter(
    ({ config }) => config.port === port.value?.name && !config.station.broadcast,
  ),
);
export const addresses = computed(() => terminals.value.map(({ config }) => hexByte(config.station.address)));
export const isPrimary = computed(() => port.value?.role !== 'secondary');

/** The port's own station at an address as it was typed. */
export function stationAt(address: string): StationSettings | undefined {
  return terminals.value[addresses.value.indexOf(address.trim().toUpperCase())]?.config.station;
}

export function startRun<Tool extends RunTool>(
  tool: Tool,
  options: RunOptions[Tool],
  on = port.value!.name,
): Promise<number> {
  return api().tests.start({ tool, port: on, options } as RunRequest);
}

// To choose a port in the list, or to set one up, is to choose it here too. A reload, which only finds it again, is not.
watch(
  () => (capture.value?.kind === 'live' ? place.value.port : undefined),
  (name) => {
    if (name && name !== lastTracedPort.value) chosenPort.value = lastTracedPort.value = name;
  },
);
