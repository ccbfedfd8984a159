// Questions about the whole of the capture and port on show. They are dearer than rows, so they are asked less often.
import { computed, ref, type ComputedRef, type Ref } from 'vue';
import type { Party, Scope } from '../../src-shared/api/analysis.ts';
import { hexByte } from '../../src-shared/base/hex.ts';
import { defaultTerminalName } from '../ports/words.ts';
import { live } from './engine.ts';
import { capture, place } from './place.ts';
import { useQuery } from './query.ts';

const BEAT_MS = 1000;

const beat = ref(0);
let revisionAtBeat: number | undefined;
setInterval(() => {
  // A live line can gain a finding without a frame, as when its adapter discards one.
  if (capture.value?.kind === 'live' || capture.value?.revision !== revisionAtBeat) beat.value++;
  revisionAtBeat = capture.value?.revision;
}, BEAT_MS);

export const scope = computed<Scope | undefined>(
  () => capture.value && { captureId: capture.value.id, port: place.value.port },
);

/** Whether a station must be named with its port. */
export const showsManyPorts = computed(() => place.value.port === undefined && (capture.value?.ports.length ?? 0) > 1);

/** `details` gives whatever else `ask` reads. The answer is never one about another capture or port. */
export function useAnalysis<Answer>(
  ask: (scope: Scope) => Promise<Answer>,
  details?: () => unknown,
): { answer: ComputedRef<Answer | undefined>; problem: Ref<string | undefined> } {
  const { result, problem } = useQuery({
    question() {
      const isLoading = capture.value?.loading !== undefined;
      return scope.value && { scope: scope.value, beat: beat.value, isLoading, details: details?.() };
    },
    ask: (asked) => ask(asked.scope),
  });
  const isCurrent = (): boolean => JSON.stringify(result.value?.question.scope) === JSON.stringify(scope.value);
  return { answer: computed(() => (isCurrent() ? result.value?.answer : undefined)), problem };
}

/** What the running configuration calls a station, if that says more than its address. Files do not say. */
export function terminalName({ port, address }: Party): string | undefined {
  const terminals = capture.value?.kind === 'live' ? live.value?.mux?.terminals : undefined;
  const { config } = terminals?.find(({ config }) => config.port === port && config.station.address === address) ?? {};
  return config && config.name !== defaultTerminalName(config.station.address) ? config.name : undefined;
}

/** `C1`, `0:3 C1` or `Port 0:3`. */
export function partyLabel({ port, address }: Party): string {
  if (address === undefined) return `Port ${port}`;
  return showsManyPorts.value ? `${port} ${hexByte(address)}` : hexByte(address);
}
