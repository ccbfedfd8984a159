// A file is a configuration or a capture, and its content tells which.
import { open, stat } from 'node:fs/promises';
import { basename, dirname, sep } from 'node:path';
import type { Opened } from '../../src-shared/api/files.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import { openCapture } from '../capture/open-capture.ts';
import { isConfigFile } from '../mux/config-file.ts';
import type { FileScope } from '../system/file-scope.ts';
import { fileError } from '../system/system-error.ts';
import type { FileToOpen } from './host.ts';
import type { CaptureFacts } from './shown-capture.ts';
import type { Parts } from './workbench.ts';

const SNIFFED_BYTES = 16_384;

export async function holdsConfiguration(path: string): Promise<boolean> {
  // One that is too broken to recognise must still get a configuration's error messages.
  if (/\.(answ|tmem)$/i.test(path)) return true;
  try {
    // What is read from a pipe here would be missing from the capture.
    if (path === '-' || !(await stat(path)).isFile()) return false;
    const file = await open(path);
    const { buffer, bytesRead } = await file.read(Buffer.alloc(SNIFFED_BYTES)).finally(() => file.close());
    return isConfigFile(buffer.subarray(0, bytesRead));
  } catch (error) {
    throw fileError('read', path, error);
  }
}

/** `files` confines what a configuration includes. */
export async function openFile(parts: Parts, file: FileToOpen, files?: FileScope): Promise<Opened> {
  let stillRead: Promise<void> = Promise.resolve();
  try {
    if (await holdsConfiguration(file.path)) {
      await parts.configFiles.open(file, files);
      return { kind: 'configuration' };
    }
    const opened = await showCapture(parts, titleOf(file), [file.path]);
    stillRead = opened.loaded;
    return { kind: 'capture', captureId: opened.id };
  } catch (error) {
    throw error instanceof UserError ? new UserError(asUserKnowsIt(file, error.message)) : error;
  } finally {
    void stillRead.then(() => file.release?.());
  }
}

/** Several paths are the parts of one recording, oldest first. */
export async function showCapture(
  { captures }: Parts,
  title: string,
  paths: readonly string[],
): Promise<{ id: number; loaded: Promise<void> }> {
  captures.checkRoomForFile();
  const facts: CaptureFacts = { title, kind: 'file', loading: 0, notes: [] };
  const onProgress = (done: number): void => void (facts.loading = done);
  const { capture, loaded } = await openCapture(paths, { name: title, onProgress });
  return {
    id: captures.add(capture, facts).id,
    loaded: loaded.then(({ guesses, problem }) => {
      Object.assign(facts, { loading: undefined, notes: guesses, problem });
    }),
  };
}

function titleOf({ path, name }: FileToOpen): string {
  return name ?? basename(path);
}

/** The folder of an upload or an example would mean nothing to the user. */
function asUserKnowsIt({ path, name }: FileToOpen, message: string): string {
  return name === undefined ? message : message.replaceAll(dirname(path) + sep, '');
}
