import { createReadStream, statSync } from 'node:fs';
import { Command } from 'commander';
import { sleep } from '../../../../src-shared/base/clock.ts';
import { isLogOfDay, logPaths } from '../../../mux/log-files.ts';
import { homeFolder } from '../../../system/paths.ts';
import { realClock } from '../../../system/real-clock.ts';
import { examples } from '../arguments.ts';
import { interruption, print, tell } from '../terminal.ts';

const FOLLOW_INTERVAL_MS = 200;

/** Bytes printed so far, by a file's identity, which a roll to `.old` keeps. */
type Progress = Map<string, number>;

/** Prints what the files of these days have gained, oldest first. */
async function printNew(folder: string, daysMs: number[], before: Progress): Promise<Progress> {
  const progress: Progress = new Map();
  for (const dayMs of daysMs) {
    const { rolled, current } = logPaths(folder, dayMs);
    for (const path of [rolled, current]) {
      const stats = statSync(path, { throwIfNoEntry: false });
      if (!stats || !isLogOfDay(path, dayMs)) continue;
      const identity = `${stats.ino} ${stats.birthtimeMs}`;
      const start = progress.get(identity) ?? before.get(identity) ?? 0;
      if (start < stats.size) {
        for await (const chunk of createReadStream(path, { start, end: stats.size - 1 })) await print(chunk as Buffer);
      }
      progress.set(identity, stats.size);
    }
  }
  return progress;
}

async function zmlog({ follow }: { follow?: boolean }): Promise<void> {
  const folder = homeFolder('logs');
  const signal = follow ? interruption() : AbortSignal.abort();
  let lookedMs = Date.now();
  let progress = await printNew(folder, [lookedMs], new Map());
  if (progress.size === 0) tell(`Nothing has been logged today in ${folder}`);
  while (!signal.aborted) {
    await sleep(realClock, FOLLOW_INTERVAL_MS, signal);
    // Just after midnight, yesterday's file may still have lines to give.
    const daysMs = [lookedMs, (lookedMs = Date.now())];
    progress = await printNew(folder, daysMs, progress);
  }
}

export default new Command('zmlog')
  .description("Print today's log of the mux.")
  .option('-f, --follow', 'keep printing as the log grows, until Ctrl-C')
  .addHelpText('after', examples('zmlog', 'zmlog -f'))
  .action(zmlog);
