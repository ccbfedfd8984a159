// Turns the trace to a port that has just been set up.
import { shallowRef, watch } from 'vue';
import { captures } from '../state/engine.ts';
import { place, show } from '../state/place.ts';

const wanted = shallowRef<{ captureId: number; port?: string }>();

/** The answer to a set-up may come before the state that has its recording. */
export function turnToPort(captureId: number, port?: string): void {
  wanted.value = { captureId, port };
}

watch([wanted, captures], ([target]) => {
  if (!target || !captures.value.some(({ id }) => id === target.captureId)) return;
  wanted.value = undefined;
  show(target.captureId, target.port);
  place.value.follow = true;
});
