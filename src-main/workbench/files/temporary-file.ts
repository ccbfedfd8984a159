import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileError } from '../../system/system-error.ts';
import type { FileToOpen } from '../host.ts';

/** Puts bytes where the importers can read them, and read them again, until the file is released. */
export async function temporaryFile(name: string, bytes: Uint8Array): Promise<FileToOpen> {
  let folder: string | undefined;
  async function release(): Promise<void> {
    if (folder) await rm(folder, { recursive: true, force: true }).catch(() => undefined);
  }
  try {
    folder = await mkdtemp(join(tmpdir(), 'zscope-content-'));
    const path = join(folder, name.replace(/[^\w.]|^\.|\.$/g, '_').slice(-60));
    await writeFile(path, bytes);
    return { path, name, release };
  } catch (error) {
    await release();
    throw fileError('store', name, error);
  }
}
