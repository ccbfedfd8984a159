// Picks out of a capture the frames that one side of one line sent.
import { hexByte } from '../../../src-shared/base/hex.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import type { ReplayOptions, ReplayResult, SkipCause } from '../../../src-shared/tester/tools.ts';
import type { Capture } from '../../capture/contract.ts';
import { forEachInSlices } from '../../system/slices.ts';
import { ToolProblem } from '../tool-run.ts';

export type ReplaySource = Pick<Capture, 'firstFrame' | 'lastFrame' | 'ports' | 'frame' | 'portOf' | 'timeUsOf'>;

/** A replay's figures, as they grow. */
export type ReplayCounts = Omit<ReplayResult, 'as' | 'seconds'>;

export function skip({ skipped }: ReplayCounts, cause: SkipCause, count = 1): void {
  if (count > 0) skipped[cause] = (skipped[cause] ?? 0) + count;
}

function choosePort({ ports }: ReplaySource, wanted: string | undefined): string | undefined {
  if (wanted === undefined ? ports.length <= 1 : ports.includes(wanted)) return wanted ?? ports[0];
  const cause = wanted === undefined ? 'has several ports, so one must be named' : `has no port ${wanted}`;
  throw new UserError(`the capture ${cause}. It has ${ports.slice(0, 16).join(', ')}`);
}

/** Visits the frames of the port and the station, both ways. */
export function eachFrameOfLine(
  source: ReplaySource,
  { port: wanted, address }: ReplayOptions,
  visit: (frame: AnalyzedFrame) => void,
  signal?: AbortSignal,
): Promise<void> {
  const port = choosePort(source, wanted);
  function step(n: number): void {
    if (n < source.firstFrame || source.portOf(n) !== port) return;
    const frame = source.frame(n);
    if (address === undefined || frame.record.bytes[0] === address) visit(frame);
  }
  return forEachInSlices(source.firstFrame, source.lastFrame, step, { signal });
}

export function nothingToReplay({ as, side, address }: ReplayOptions): UserError {
  const station = address === undefined ? '' : ` at address ${hexByte(address)}`;
  const sender = side === 'command' ? 'the primary' : 'a secondary';
  return new UserError(`the capture has no ${as === 'frames' ? 'frames' : 'I-frames'} from ${sender}${station}`);
}

/** A live capture drops its oldest frames as it grows. */
export function heldFrame(source: ReplaySource, n: number): AnalyzedFrame {
  if (n < source.firstFrame) throw new ToolProblem(`frame ${n} is no longer in the capture`);
  return source.frame(n);
}
