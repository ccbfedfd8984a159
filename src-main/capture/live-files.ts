// The names of the window's own recordings, and the clearing away of old ones.
import { readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { errorCode } from '../system/system-error.ts';

const LIVE_FILE = /^live-\d{8}T\d{6}Z-(\d+)-\d+\.pcapng$/;

let filesNamed = 0;

/** `live-20260114T093000Z-4711-001.pcapng`: when it was begun, by which process, and a serial number. */
export function nextLivePath(folder: string, nowMs: number): string {
  const time = new Date(nowMs).toISOString().replace(/[-:]|\.\d+/g, '');
  return join(folder, `live-${time}-${process.pid}-${String(++filesNamed).padStart(3, '0')}.pcapng`);
}

/** Keeps the newest finished recordings that fit the limit. Files with other names are the user's, and stay. */
export async function pruneLiveFiles(folder: string, limitBytes: number, inUse: ReadonlySet<string>): Promise<void> {
  let totalBytes = 0;
  for (const name of (await readdir(folder)).sort().reverse()) {
    const pid = LIVE_FILE.exec(name)?.[1];
    const path = join(folder, name);
    if (pid === undefined || inUse.has(path) || isOtherProcess(Number(pid))) continue;
    totalBytes += (await stat(path)).size;
    if (totalBytes > limitBytes) await rm(path);
  }
}

function isOtherProcess(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}
