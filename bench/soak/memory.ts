import type { Usage } from '../live/engine.ts';
import { median } from '../row.ts';

/** Views, queues and the ring's newest part come and go by about this much. The system's figure is the looser. */
const ALLOWED_GROWTH_MIB = { liveBytes: 8, rssBytes: 32 };
const NAMES = { liveBytes: 'Heap and buffers', rssBytes: 'Resident memory' };
const FEWEST_SAMPLES = 9;

export const mebibytes = (bytes: number): string => `${(bytes / 2 ** 20).toFixed(1)} MiB`;

/** Compares the first third of the samples with the last. They must all be from after the ring filled. */
export function judgeMemory(samples: readonly Usage[]): { text: string; grew: boolean }[] {
  if (samples.length < FEWEST_SAMPLES) {
    return [{ text: 'Memory was not judged: it grows until the ring is full, so the run must be longer', grew: false }];
  }
  const third = Math.floor(samples.length / 3);
  return (['liveBytes', 'rssBytes'] as const).map((kind) => {
    const values = samples.map((sample) => sample[kind]);
    const [early, late] = [median(values.slice(0, third)), median(values.slice(-third))];
    return {
      text: `${NAMES[kind]} went from ${mebibytes(early)} to ${mebibytes(late)} with the ring full`,
      grew: late - early > ALLOWED_GROWTH_MIB[kind] * 2 ** 20,
    };
  });
}
