import { UserError } from '../../src-shared/base/user-error.ts';
import type { BatchSink } from '../../src-shared/frame/batch.ts';
import type { ReadFacts } from '../../src-shared/frame/reading.ts';
import type { RecordSink } from '../../src-shared/frame/record.ts';
import type { AnalysisOptions } from '../analysis/analyzer.ts';
import { Slicer, type WorkOptions, areSlicesShort } from '../system/slices.ts';
import { errorCode, fileError } from '../system/system-error.ts';
import { isUnmistakable } from './importers/formats.ts';
import { ImportJob, type ImportJobOptions } from './importers/import-job.ts';
import { RECOGNITION_BYTES, type Steps } from './importers/importer.ts';
import { Input, STANDARD_INPUT } from './input.ts';

/** An importer gets this much at a time, which at worst is about a slice's work. */
const PIECE_BYTES = 32 * 1024;
/** The same for the short slices that a real line asks for. */
const SHORT_PIECE_BYTES = 2 * 1024;

export interface ReadOptions extends Omit<ImportJobOptions, 'path'>, AnalysisOptions, WorkOptions {
  /** What messages call the file, where that is not its path. */
  name?: string;
}

export interface ReadResult extends Partial<ReadFacts> {
  /** What was worked out or passed over, each in a few words. */
  guesses: string[];
  /** Why the reading stopped before the end. Every whole frame before that place was read. */
  problem?: string;
}

/** One that takes batches is quickest, and must have the thread to itself: the slices are then longer. */
export interface RecordReader extends RecordSink, Partial<Pick<BatchSink, 'writeBatch'>> {
  /** Called between pieces of the input. The reading waits for it, and stops if it throws. */
  drain(isStalled: boolean): Promise<void>;
}

/** The format was known and the reading begun, but it gave no frame. */
export class NoFramesRead extends UserError {
  constructor(
    message: string,
    readonly facts: ReadFacts,
  ) {
    super(message);
  }
}

/** A problem of the input, as opposed to one of whoever takes its records. */
class InputProblem extends UserError {}

/** Reads any known format in slices. Throws a UserError if there is a problem before the first frame. */
export async function readRecords(path: string, reader: RecordReader, options: ReadOptions): Promise<ReadResult> {
  const { signal } = options;
  signal?.throwIfAborted();
  const reading = new Reading(path, reader, options);
  const input = await reading.attempt(() => Input.open(path, 'writeBatch' in reader));
  const close = (): void => input.close();
  signal?.addEventListener('abort', close);
  try {
    return await reading.read(input);
  } finally {
    signal?.removeEventListener('abort', close);
    close();
  }
}

class Reading {
  private readonly slicer: Slicer;

  constructor(
    private readonly path: string,
    private readonly reader: RecordReader,
    private readonly options: ReadOptions,
  ) {
    this.slicer = new Slicer(options.signal);
  }

  async read(input: Input): Promise<ReadResult> {
    const job = await this.attempt(async () => {
      await input.unzipIfGzip();
      const start = await input.peek((bytes) => bytes.length >= RECOGNITION_BYTES || isUnmistakable(bytes));
      const path = input.isPipe ? undefined : this.path;
      return new ImportJob(start.subarray(0, RECOGNITION_BYTES), this.reader, { ...this.options, path });
    });
    const problem = await problemOf(this.pushAll(input, job));
    if (problem !== undefined) await problemOf(this.run(() => job.salvage()));
    if (problem !== undefined && !job.hasFrames) throw new NoFramesRead(problem, job.notes.facts);
    return { ...job.notes.facts, guesses: job.notes.guesses, problem };
  }

  /** Puts the file's name to whatever goes wrong in a step. */
  async attempt<T>(step: () => T | Promise<T>): Promise<T> {
    try {
      return await step();
    } catch (error) {
      this.options.signal?.throwIfAborted();
      const name = this.options.name ?? (this.path === STANDARD_INPUT ? 'standard input' : this.path);
      if (error instanceof UserError) throw new InputProblem(`${name} ${error.message}`);
      throw errorCode(error) ? new InputProblem(fileError('read', name, error).message) : error;
    }
  }

  private async pushAll(input: Input, job: ImportJob): Promise<void> {
    for (;;) {
      if (await input.stalls()) {
        await this.run(() => job.flush());
        await this.reader.drain(true);
      }
      const chunk = await this.attempt(() => input.next());
      if (!chunk) break;
      for (let start = 0, pieceBytes = 0; start < chunk.length; start += pieceBytes) {
        pieceBytes = job.isBatching ? chunk.length : areSlicesShort() ? SHORT_PIECE_BYTES : PIECE_BYTES;
        await this.run(() => job.push(chunk.subarray(start, start + pieceBytes)));
      }
      this.options.onProgress?.(input.progress);
    }
    await this.run(() => job.end());
  }

  private async run(start: () => Steps): Promise<void> {
    let steps: Iterator<void> | undefined;
    for (let isDone = false; !isDone;) {
      isDone = await this.attempt(() => (steps ??= start()[Symbol.iterator]()).next().done === true);
      await this.reader.drain(false);
      if (this.slicer.isDue) await this.slicer.pause();
    }
  }
}

function problemOf(work: Promise<void>): Promise<string | undefined> {
  return work.then(
    () => undefined,
    (error: unknown) => {
      if (error instanceof InputProblem) return error.message;
      throw error;
    },
  );
}
