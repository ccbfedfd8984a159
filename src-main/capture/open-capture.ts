import { randomUUID } from 'node:crypto';
import { open } from 'node:fs';
import { unlink } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { messageOf } from '../../src-shared/base/user-error.ts';
import { homeFolder } from '../system/paths.ts';
import { fileError } from '../system/system-error.ts';
import type { Capture } from './contract.ts';
import { STANDARD_INPUT } from './input.ts';
import { type ReadOptions, type ReadResult, type RecordReader, readRecords } from './read-records.ts';
import { AppendFile } from './store/append-file.ts';
import { Part } from './store/part.ts';
import { StoredCapture } from './store/stored-capture.ts';

/** The reading waits for the disk once it is this far ahead. */
const MOST_BACKLOG_BYTES = 4 * 1024 * 1024;

export interface OpenedCapture {
  /** It goes on growing until `loaded` resolves. */
  capture: Capture;
  /** Never rejects. Cancelling, or closing the capture, ends the loading with the frames so far and a problem. */
  loaded: Promise<ReadResult>;
}

/**
 * Resolves as soon as there are frames to show. Throws a UserError if there is a problem before the first. Several
 * files, such as those of a ring, are read one after another as one capture.
 */
export async function openCapture(
  files: string | readonly string[],
  options: ReadOptions = {},
): Promise<OpenedCapture> {
  const paths = [files].flat();
  const stop = new AbortController();
  const scratch = await openScratch((error) => stop.abort(error));
  const capture = new FileCapture(paths, scratch, stop, options);
  const signal = AbortSignal.any(options.signal ? [stop.signal, options.signal] : [stop.signal]);

  let showFirstFrames: () => void;
  const firstFrames = new Promise<void>((resolved) => (showFirstFrames = resolved));
  async function drain(): Promise<void> {
    if (capture.lastFrame > 0) showFirstFrames();
    if (scratch.backlogBytes > MOST_BACKLOG_BYTES) await scratch.written();
    signal.throwIfAborted();
  }
  const reader: RecordReader = { write: (record) => capture.write(record), drain };
  const reading = readInTurn(paths, reader, { ...options, signal }).finally(() => capture.finish());
  try {
    await Promise.race([firstFrames, reading]);
  } catch (error) {
    await capture.close();
    throw error;
  }

  const loaded = reading.then(
    (read) => ({ ...read, guesses: [...read.guesses, ...capture.guesses()] }),
    (error: unknown) => {
      const wasCancelled = error instanceof Error && error.name === 'AbortError';
      const cause = wasCancelled ? 'it was cancelled' : messageOf(error);
      return { guesses: [], problem: `The loading stopped after frame ${capture.lastFrame}: ${cause}` };
    },
  );
  return { capture, loaded };
}

async function readInTurn(paths: string[], reader: RecordReader, options: ReadOptions): Promise<ReadResult> {
  let whole: ReadResult = { guesses: [] };
  for (const [index, path] of paths.entries()) {
    const onProgress = (done: number): void => options.onProgress?.((index + done) / paths.length);
    const part = await readRecords(path, reader, { ...options, onProgress });
    whole = {
      ...part,
      guesses: [...new Set([...whole.guesses, ...part.guesses])],
      problem: whole.problem ?? part.problem,
    };
  }
  return whole;
}

/**
 * A file with no name, which the system removes however the process ends. It is in the home folder because the
 * temporary folder is often memory.
 */
async function openScratch(onFailure: (error: Error) => void): Promise<AppendFile> {
  const problem = (error: unknown): Error => fileError('keep a working copy in', 'the zscope folder', error);
  try {
    const path = join(homeFolder(), `scratch-${randomUUID()}`);
    const fd = await promisify(open)(path, 'wx+', 0o600);
    await unlink(path);
    return new AppendFile(fd, (error) => onFailure(problem(error)));
  } catch (error) {
    throw problem(error);
  }
}

class FileCapture extends StoredCapture {
  readonly paths: readonly string[];
  private closed: Promise<void> | undefined;

  constructor(
    paths: string[],
    private readonly scratch: AppendFile,
    private readonly stop: AbortController,
    options: ReadOptions,
  ) {
    super(new Part(scratch), options);
    this.paths = paths.filter((path) => path !== STANDARD_INPUT).map((path) => resolve(path));
  }

  guesses(): string[] {
    return this.analyzer.guesses();
  }

  finish(): void {
    this.queue.finish();
  }

  close(): Promise<void> {
    this.stop.abort();
    return (this.closed ??= this.scratch.close());
  }
}
