// A replay's result in words.
import { counted, formatDuration } from '../base/text.ts';
import { type StatusName, describeStatus } from '../status/codes.ts';
import { type ReplayResult, SKIP_CAUSES, type SkipCause } from './tools.ts';

/** Less than this is the timers' own coarseness. */
const NOTABLE_LAG_MS = 100;

export function replayTally({ as, sent, total, received }: ReplayResult): string {
  const share = as === 'frames' ? `${counted(total, 'frame')} sent` : `${counted(total, 'message')} delivered`;
  return `${sent.toLocaleString('en-US')} of ${share}, ${received.toLocaleString('en-US')} received`;
}

export function replayLines(result: ReplayResult): string[] {
  const { skipped, failed, behindMs, seconds } = result;
  return [
    `${replayTally(result)}${seconds > 0 ? `, in ${formatDuration(1000 * seconds)}` : ''}.`,
    ...Object.entries(failed).map(([status, count]) => `${count} failed: ${describeStatus(status as StatusName)}.`),
    ...Object.entries(skipped).map(([cause, count]) => `${count} left out: ${SKIP_CAUSES[cause as SkipCause]}.`),
    ...(behindMs >= NOTABLE_LAG_MS ? [`It fell up to ${formatDuration(behindMs)} behind the pace.`] : []),
  ];
}
