import type { ReplayResult } from '../../../src-shared/tester/tools.ts';
import type { ToolRun } from '../tool-run.ts';
import type { ReplayCounts } from './one-side.ts';

/** A replay under way, of either kind. */
export interface Replaying {
  run: ToolRun<ReplayResult>;
  counts: ReplayCounts;
  /** Call when the line is ready. */
  started: () => void;
  /** Call when the counts have changed. */
  report: () => void;
}
