import { readFile, stat } from 'node:fs/promises';
import { counted } from '../../src-shared/base/text.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import type { FileScope } from '../system/file-scope.ts';
import { fileError } from '../system/system-error.ts';

/** Reads a file that a command names. A device or a pipe is refused, since it might never end. */
export async function readNamedFile(files: FileScope, name: string, mostBytes: number): Promise<Uint8Array> {
  try {
    const path = files.resolve(name);
    const status = await stat(path);
    if (!status.isFile()) throw new UserError(`${name} is not an ordinary file`);
    if (status.size > mostBytes) throw new UserError(`${name} is longer than ${counted(mostBytes, 'byte')}`);
    return await readFile(path);
  } catch (error) {
    throw fileError('read', name, error);
  }
}
