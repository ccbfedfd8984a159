import { UserError } from '../../src-shared/base/user-error.ts';
import type { CaptureRecord, FrameRecord, RecordSink } from '../../src-shared/frame/record.ts';
import type { AnalysisOptions } from '../analysis/analyzer.ts';
import { Slicer, type WorkOptions } from '../system/slices.ts';
import { errorCode, fileError } from '../system/system-error.ts';
import { FcsFinder } from './importers/fcs-finder.ts';
import { IMPORT_FORMATS, IMPORT_FORMAT_NAMES } from './importers/formats.ts';
import type { ImportOptions, Importer, ImportSink } from './importers/importer.ts';
import { Input, STANDARD_INPUT } from './input.ts';

const RECOGNITION_BYTES = 4096;
/** An importer gets this much at a time, which at worst is about a slice's work. */
const PIECE_BYTES = 32 * 1024;
const MAX_PORTS = 1024;
/** A pipe that is silent for this long is taken for a live line, whose frames should not wait for later ones. */
const STALL_MS = 1000;

export interface ReadOptions extends ImportOptions, AnalysisOptions, WorkOptions {
  /** The format, where it is not to be recognised from the content. */
  from?: string;
  /** What messages call the file, where that is not its path. */
  name?: string;
}

export interface ReadResult {
  /** What was worked out or passed over, each in a few words. */
  guesses: string[];
  /** Why the reading stopped before the end. Every whole frame before that place was read. */
  problem?: string;
}

export interface RecordReader extends RecordSink {
  /** Called between pieces of the input. The reading waits for it, and stops if it throws. */
  drain(isStalled: boolean): Promise<void>;
}

/** A problem of the input, as opposed to one of whoever takes its records. */
class InputProblem extends UserError {}

/** Reads any known format in slices. Throws a UserError if there is a problem before the first frame. */
export async function readRecords(path: string, reader: RecordReader, options: ReadOptions): Promise<ReadResult> {
  const name = options.name ?? (path === STANDARD_INPUT ? 'standard input' : path);
  const tally = new Tally(reader);
  const finder = new FcsFinder(tally, options.fcs);
  let problem: string | undefined;
  try {
    await importAll(path, name, finder, reader, options);
  } catch (error) {
    if (!(error instanceof InputProblem)) throw error;
    problem = error.message;
  }
  finder.flush();
  if (problem !== undefined && !tally.hasFrames) throw new UserError(problem);
  if (tally.lacksDirection) finder.guessed('directions were worked out from the frames');
  return { guesses: finder.guesses, problem };
}

async function importAll(
  path: string,
  name: string,
  finder: FcsFinder,
  reader: RecordReader,
  options: ReadOptions,
): Promise<void> {
  const { signal, onProgress } = options;
  async function reading<T>(step: () => T | Promise<T>): Promise<T> {
    try {
      return await step();
    } catch (error) {
      signal?.throwIfAborted();
      if (error instanceof UserError) throw new InputProblem(`${name} ${error.message}`);
      throw errorCode(error) ? new InputProblem(fileError('read', name, error).message) : error;
    }
  }

  signal?.throwIfAborted();
  const input = await reading(() => Input.open(path));
  const close = (): void => input.close();
  signal?.addEventListener('abort', close);
  try {
    const importer = await reading(() => openImporter(input, finder, options));
    const slicer = new Slicer(signal);
    for (;;) {
      const next = reading(() => input.next());
      if (path === STANDARD_INPUT && (await stalls(next))) {
        finder.flush();
        await reader.drain(true);
      }
      const chunk = await next;
      if (!chunk) break;
      for (let start = 0; start < chunk.length; start += PIECE_BYTES) {
        await reading(() => importer.push(chunk.subarray(start, start + PIECE_BYTES)));
        await reader.drain(false);
        if (slicer.isDue) await slicer.pause();
      }
      onProgress?.(input.progress);
    }
    await reading(() => importer.end());
  } finally {
    signal?.removeEventListener('abort', close);
    close();
  }
}

async function openImporter(input: Input, sink: ImportSink, options: ReadOptions): Promise<Importer> {
  const { from } = options;
  const formats = IMPORT_FORMATS.filter(({ name }) => from === undefined || name === from);
  await input.unzipIfGzip();
  const start = await input.peek(
    (bytes) => bytes.length >= RECOGNITION_BYTES || formats.some((format) => format.recognises(bytes)),
  );
  if (start.length === 0) throw new UserError('is empty');
  const format = formats.find((candidate) => candidate.recognises(start));
  if (format) return format.open(sink, options);
  if (from !== undefined) throw new UserError(`does not start as a ${from} file does`);
  throw new UserError(`is not a capture that zscope knows. It reads these formats: ${IMPORT_FORMAT_NAMES.join(', ')}.`);
}

function stalls(next: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, STALL_MS, true);
    const arrived = (): void => {
      clearTimeout(timer);
      resolve(false);
    };
    next.then(arrived, arrived);
  });
}

/** Notes what goes by, and keeps a file from filling memory with ports. */
class Tally implements RecordSink {
  hasFrames = false;
  lacksDirection = false;
  private readonly ports = new Set<string>();

  constructor(private readonly sink: RecordSink) {}

  write(record: CaptureRecord): void {
    if (this.ports.add(record.port).size > MAX_PORTS) throw new UserError(`has more than ${MAX_PORTS} ports`);
    if (record.kind === 'frame') this.noteFrame(record);
    this.sink.write(record);
  }

  private noteFrame({ direction }: FrameRecord): void {
    this.hasFrames = true;
    this.lacksDirection ||= direction === undefined;
  }
}
