import { randomBytes } from 'node:crypto';
import { type FileHandle, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { errorCode, fileError } from './system-error.ts';

/** Writes a file whole or not at all: the new content takes the name only once `write` has finished. */
export async function replaceFile(path: string, write: (file: FileHandle) => Promise<void>): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  const target = existing ? await realpath(path).catch(() => path) : path;
  // A device or a pipe, such as /dev/stdout, must be written to and not replaced.
  const inPlace = existing !== undefined && !existing.isFile();
  const draft = inPlace ? path : join(dirname(target), `.${basename(target)}.${randomBytes(4).toString('hex')}.part`);
  try {
    const file = await open(draft, inPlace ? 'w' : 'wx', existing?.mode);
    try {
      await write(file);
    } finally {
      await file.close();
    }
    if (!inPlace) await rename(draft, target);
  } catch (error) {
    if (!inPlace) await rm(draft, { force: true }).catch(() => undefined);
    throw errorCode(error)?.startsWith('E') ? fileError('write', path, error) : error;
  }
}
