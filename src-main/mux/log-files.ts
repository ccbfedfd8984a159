// The log on disk: one text file a weekday, in local time. Several processes may append to it at once.
import { appendFileSync, closeSync, existsSync, openSync, readSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { LogEntry } from '../../src-shared/status/snapshot.ts';

const WEEKDAYS = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'];
const LOG_ROLL_BYTES = 1024 * 1024;
const DATE_LENGTH = 'YYYY-MM-DD'.length;

/** `2026-03-02 13:49:07.250`. */
function localTime(timeMs: number): string {
  const shifted = new Date(timeMs - new Date(timeMs).getTimezoneOffset() * 60_000);
  return shifted.toISOString().replace('T', ' ').replace('Z', '');
}

/** The day's file, and where its earlier part goes when it reaches the size limit. */
export function logPaths(folder: string, timeMs: number): { current: string; rolled: string } {
  const current = join(folder, `${WEEKDAYS[new Date(timeMs).getDay()]}.tlog`);
  return { current, rolled: `${current}.old` };
}

/** Whether the file exists and was begun on that day, rather than in an earlier week. */
export function isLogOfDay(path: string, timeMs: number): boolean {
  if (!existsSync(path)) return false;
  const start = Buffer.alloc(DATE_LENGTH);
  const file = openSync(path, 'r');
  try {
    readSync(file, start);
  } finally {
    closeSync(file);
  }
  return localTime(timeMs).startsWith(start.toString('latin1'));
}

export class LogFiles {
  private recycledDate = '';

  constructor(private readonly folder: string) {}

  append({ timeMs, source, number, text }: LogEntry): void {
    const time = localTime(timeMs);
    const date = time.slice(0, DATE_LENGTH);
    const { current, rolled } = logPaths(this.folder, timeMs);
    if (date !== this.recycledDate) {
      for (const path of [current, rolled]) if (!isLogOfDay(path, timeMs)) rmSync(path, { force: true });
      this.recycledDate = date;
    }
    if ((statSync(current, { throwIfNoEntry: false })?.size ?? 0) >= LOG_ROLL_BYTES) renameSync(current, rolled);
    appendFileSync(current, `${time} ${source.padEnd(10)} ${number} ${text}\n`);
  }
}
