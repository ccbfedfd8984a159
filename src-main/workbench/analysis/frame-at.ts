import type { Capture } from '../../capture/contract.ts';

/** How far to look for a frame of the wanted port, which bounds the cost. */
const LOOK_AROUND_FRAMES = 100_000;

/** The first frame from a time on, or else the last; of the port, if it has one near. */
export function frameAt(capture: Capture, port: string | undefined, timeUs: number): number | undefined {
  const { firstFrame, lastFrame } = capture;
  if (lastFrame < firstFrame) return undefined;
  let [low, high] = [firstFrame, lastFrame];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (capture.timeUsOf(middle) < timeUs) low = middle + 1;
    else high = middle;
  }
  if (port === undefined) return low;
  for (const step of [1, -1]) {
    for (let n = low; n >= firstFrame && n <= lastFrame && Math.abs(n - low) < LOOK_AROUND_FRAMES; n += step) {
      if (capture.portOf(n) === port) return n;
    }
  }
  return low;
}
