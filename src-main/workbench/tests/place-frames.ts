// Finds a run's frames in the recordings. A test numbers its frames from 1, and a recording has other ports' too.
import type { RunFrame } from '../../../src-shared/api/tests.ts';
import { type Clock, sleep } from '../../../src-shared/base/clock.ts';
import { toHex } from '../../../src-shared/base/hex.ts';
import type { Capture } from '../../capture/contract.ts';
import type { OpenCaptures } from '../open-captures.ts';

/** A frame reaches the recording a little late, once the ports have been merged by time. */
const ARRIVAL_MS = 150;
/** That merge may date a frame later than its port did, and never earlier. */
const MOST_SHIFT_US = 1_000_000;
const MOST_FRAMES_SEARCHED = 2000;
/** Seconds since 1970 hold a microsecond only just. */
const ROUNDING_US = 1;

/** `frames` are in the order in which the port reported them. */
export async function placeFrames(
  captures: OpenCaptures,
  clock: Clock,
  port: string,
  frames: readonly RunFrame[],
): Promise<RunFrame[]> {
  if (frames.some(({ time }) => clock.nowMs() < time * 1000 + ARRIVAL_MS)) await sleep(clock, ARRIVAL_MS);
  const placed = frames.map((frame) => ({ ...frame }));
  for (const { id } of captures.state().filter(({ kind }) => kind !== 'file')) {
    let previous = 0;
    for (const frame of placed) {
      const n = find(captures.get(id).capture, port, frame, previous);
      if (n !== undefined) frame.place ??= { captureId: id, n: (previous = n) };
    }
  }
  return placed;
}

function find(capture: Capture, port: string, { time, dir, bytes }: RunFrame, after: number): number | undefined {
  const timeUs = Math.round(time * 1e6) - ROUNDING_US;
  const first = Math.max(after + 1, firstFrameFrom(capture, timeUs));
  const last = Math.min(capture.lastFrame, first + MOST_FRAMES_SEARCHED);
  for (let n = first; n <= last && capture.timeUsOf(n) <= timeUs + MOST_SHIFT_US; n++) {
    if (capture.portOf(n) !== port) continue;
    const { record } = capture.frame(n);
    if (record.direction !== dir || toHex(record.bytes) !== bytes) continue;
    // A recording that began after the frame may well hold its twin.
    return first === capture.firstFrame && capture.timeUsOf(n) > timeUs + 2 * ROUNDING_US ? undefined : n;
  }
  return undefined;
}

function firstFrameFrom(capture: Capture, timeUs: number): number {
  let [low, high] = [capture.firstFrame, capture.lastFrame + 1];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (capture.timeUsOf(middle) < timeUs) low = middle + 1;
    else high = middle;
  }
  return low;
}
