import { open, openSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { promisify } from 'node:util';
import { causeOf } from '../../system/system-error.ts';
import { AppendFile } from '../store/append-file.ts';
import { Part } from '../store/part.ts';
import type { LiveFolder } from './live-folder.ts';

/** Hundreds of comments of a sentence each. */
const COMMENT_ROOM_BYTES = 32 * 1024;
/** A line's traffic can hold passwords. */
const OWNER_ONLY = 0o600;

/** The files of one of the window's recordings, oldest first. */
export class LiveFiles {
  readonly parts: { path: string; part: Part }[] = [];
  hasFailed = false;
  private partsMade = 0;
  private chores: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly folder: LiveFolder,
    private readonly name: string,
    private readonly onProblem?: (message: string) => void,
  ) {}

  get newest(): AppendFile {
    return this.parts[this.parts.length - 1]!.part.file;
  }

  get backlogBytes(): number {
    return this.parts.reduce((total, { part }) => total + part.file.backlogBytes, 0);
  }

  /** Only the first waits for the disk, and throws: the stations are running by the time of the others. */
  add(): Part {
    const path = this.folder.partPath(this.name, ++this.partsMade);
    const descriptor = (this.partsMade === 1 ? openSync : promisify(open))(path, 'wx+', OWNER_ONLY);
    const part = new Part(new AppendFile(descriptor, (error) => this.fail(error)), COMMENT_ROOM_BYTES);
    this.parts.push({ path, part });
    return part;
  }

  removeOldest(): Part {
    const { path, part } = this.parts.shift()!;
    this.inBackground(part.file.close().then(() => rm(path, { force: true })));
    return part;
  }

  /** For clearing away files. One that cannot be removed does the recording no harm. */
  inBackground(chore: Promise<void>): void {
    this.chores = Promise.allSettled([this.chores, chore]).then(() => undefined);
  }

  async finish(): Promise<void> {
    this.newest.flush();
    await Promise.all(this.parts.map(({ part }) => part.file.written()));
    await this.folder.unmark(this.name).catch(() => undefined);
  }

  async close(): Promise<void> {
    await Promise.all([this.chores, ...this.parts.map(({ part }) => part.file.close())]);
    this.folder.release(this.name);
  }

  private fail(error: unknown): void {
    if (this.hasFailed) return;
    this.hasFailed = true;
    this.onProblem?.(`the recording in ${this.folder.path} has stopped: ${causeOf(error)}`);
  }
}
