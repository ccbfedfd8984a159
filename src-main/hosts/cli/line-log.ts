import type { LogEntry } from '../../../src-shared/status/snapshot.ts';
import { LOG_MESSAGES, Log } from '../../mux/log.ts';
import { realClock } from '../../system/real-clock.ts';
import { tell } from './terminal.ts';

const SHOWN: readonly number[] = (['lineUp', 'lineDown', 'framesLost', 'failure'] as const).map(
  (name) => LOG_MESSAGES[name].number,
);

/** A log that says on stderr what happens to the line, and keeps no file. */
export function lineLog(): Log {
  const log = new Log(realClock);
  log.subscribe(({ number, text }: LogEntry) => SHOWN.includes(number) && tell(text));
  return log;
}
