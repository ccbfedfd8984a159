// A file is a configuration or a capture, and its content tells which.
import { open, stat } from 'node:fs/promises';
import { isConfigFile } from '../../mux/config-file.ts';
import { fileError } from '../../system/system-error.ts';

const SNIFFED_BYTES = 16_384;

/** A `stream` is a pipe or anything else that no second reading could do better with, such as an empty file. */
export async function kindOfFile(path: string, name = path): Promise<'configuration' | 'capture' | 'stream'> {
  try {
    // What is read from a pipe here would be missing from the capture.
    if (path === '-' || !(await stat(path)).isFile()) return 'stream';
    // One that is too broken to recognise must still get a configuration's error messages.
    if (/\.(answ|tmem)$/i.test(path)) return 'configuration';
    const file = await open(path);
    const { buffer, bytesRead } = await file.read(Buffer.alloc(SNIFFED_BYTES)).finally(() => file.close());
    if (bytesRead === 0) return 'stream';
    return isConfigFile(buffer.subarray(0, bytesRead)) ? 'configuration' : 'capture';
  } catch (error) {
    throw fileError('read', name, error);
  }
}
