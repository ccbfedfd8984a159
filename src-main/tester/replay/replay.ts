import { UserError } from '../../../src-shared/base/user-error.ts';
import { ALL_STATIONS_ADDRESS } from '../../../src-shared/frame/record.ts';
import type { ReplayOptions, ReplayResult } from '../../../src-shared/tester/tools.ts';
import type { Adapter } from '../../adapters/adapter.ts';
import { type ToolRun, progressReporter, secondsSince } from '../tool-run.ts';
import { replayMessages } from './messages.ts';
import type { ReplayCounts, ReplaySource } from './one-side.ts';
import { replayFrames } from './raw-frames.ts';

/** Sends one side of a capture. The adapter plays that side. */
export async function replay(
  adapter: Adapter,
  source: ReplaySource,
  options: ReplayOptions,
  run: ToolRun<ReplayResult>,
): Promise<ReplayResult> {
  const { speed = 1, newAddress = 1 } = options;
  if (!(speed > 0)) throw new UserError('the speed must be above 0');
  if (!(newAddress > 0 && newAddress < ALL_STATIONS_ADDRESS)) throw new UserError('the new address is 01 to FE');
  const counts: ReplayCounts = { total: 0, sent: 0, received: 0, skipped: {}, failed: {}, behindMs: 0 };
  let startMs: number | undefined;
  const soFar = (): ReplayResult => ({
    as: options.as,
    ...structuredClone(counts),
    seconds: secondsSince(startMs, run.clock),
  });
  const report = progressReporter(run, soFar);
  try {
    const ending = await (options.as === 'frames' ? replayFrames : replayMessages)(adapter, source, options, {
      run,
      counts,
      started: () => (startMs = run.clock.nowMs()),
      report: () => report(counts.sent / counts.total),
    });
    return { ...soFar(), ...ending };
  } catch (error) {
    if (run.signal?.aborted && error === run.signal.reason) return { ...soFar(), interrupted: true };
    throw error;
  }
}
