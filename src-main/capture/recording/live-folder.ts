// The folder of the window's own recordings: their names, which of them a crash cut off, and clearing old ones away.
import { closeSync, mkdirSync, openSync } from 'node:fs';
import { readdir, rm, stat } from 'node:fs/promises';
import { uptime } from 'node:os';
import { join } from 'node:path';
import { errorCode } from '../../system/system-error.ts';
import { timeInName } from './file-names.ts';
import { hasFrame } from './has-frame.ts';

/** `live-20260114T093000Z-4711-1`: when it was begun, by which process, and a serial number. A part adds its own. */
const NAME = /^(live-\d{8}T\d{6}Z-(\d+)-\d+)(?:-\d+\.pcapng)?$/;
/** Holds an empty file, of the same name, for each recording that has not been finished. */
const MARKS = '.unfinished';
/** Older ones are cleared away like any other recording, so that a crash at every start cannot fill the disk. */
const MOST_OFFERED = 3;

/** A recording whose process ended without finishing it. */
export interface UnfinishedRecording {
  name: string;
  /** Oldest first. */
  paths: string[];
  bytes: number;
  /** When it was last written to. */
  endMs: number;
}

/** The recordings that this process has open. */
const namesInUse = new Set<string>();
let recordingsNamed = 0;

export class LiveFolder {
  constructor(readonly path: string) {}

  /** Names a recording, and keeps it from being cleared away until `release`. */
  reserve(nowMs: number): string {
    const name = `live-${timeInName(nowMs)}-${process.pid}-${++recordingsNamed}`;
    namesInUse.add(name);
    return name;
  }

  release(name: string): void {
    namesInUse.delete(name);
  }

  partPath(name: string, serial: number): string {
    return join(this.path, `${name}-${String(serial).padStart(6, '0')}.pcapng`);
  }

  markUnfinished(name: string): void {
    mkdirSync(join(this.path, MARKS), { recursive: true });
    closeSync(openSync(join(this.path, MARKS, name), 'w'));
  }

  unmark(name: string): Promise<void> {
    return rm(join(this.path, MARKS, name), { force: true });
  }

  /** Newest first. One that was cut off before its first frame has nothing to offer. */
  async unfinished(): Promise<UnfinishedRecording[]> {
    const files = await this.abandonedFiles(this.path);
    const found: UnfinishedRecording[] = [];
    for (const { name } of await this.abandonedFiles(join(this.path, MARKS))) {
      const parts = files.filter((file) => file.name === name && file.bytes > 0).reverse();
      if (found.length === MOST_OFFERED || !(await anyHasFrame(parts))) {
        await this.unmark(name);
        continue;
      }
      const bytes = parts.reduce((total, part) => total + part.bytes, 0);
      found.push({ name, paths: parts.map(({ path }) => path), bytes, endMs: parts.at(-1)!.modifiedMs });
    }
    return found;
  }

  /** Keeps the newest finished recordings that fit the limit. Files with other names are the user's, and stay. */
  async prune(limitBytes: number): Promise<void> {
    const offered = (await this.unfinished()).map(({ name }) => name);
    let totalBytes = 0;
    for (const { name, path, bytes } of await this.abandonedFiles(this.path)) {
      if (offered.includes(name)) continue;
      totalBytes += bytes;
      if (totalBytes > limitBytes) await rm(path, { force: true });
    }
  }

  /** Those of the recordings that no running process has open, newest first. */
  private async abandonedFiles(
    folder: string,
  ): Promise<{ name: string; path: string; bytes: number; modifiedMs: number }[]> {
    const files = [];
    for (const entry of (await readdir(folder).catch(() => [])).sort().reverse()) {
      const [, name, pid] = NAME.exec(entry) ?? [];
      const path = join(folder, entry);
      const stats = name !== undefined && (await stat(path).catch(() => undefined));
      if (!stats || namesInUse.has(name) || isOtherProcess(Number(pid), stats.mtimeMs)) continue;
      files.push({ name, path, bytes: stats.size, modifiedMs: stats.mtimeMs });
    }
    return files;
  }
}

/** Whether the file is one that this process is recording to, by its name in any folder. */
export function isBeingRecorded(fileName: string): boolean {
  return namesInUse.has(NAME.exec(fileName)?.[1] ?? '');
}

/** A file that cannot be read counts, so that opening it tells the user why. */
async function anyHasFrame(parts: readonly { path: string }[]): Promise<boolean> {
  for (const { path } of parts) if (await hasFrame(path).catch(() => true)) return true;
  return false;
}

/** After a restart of the machine, the same number belongs to some other program. */
function isOtherProcess(pid: number, writtenMs: number): boolean {
  if (pid === process.pid || writtenMs < Date.now() - uptime() * 1000) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}
