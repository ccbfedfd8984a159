import { detectTextEncoding } from '../../../src-shared/base/text-encoding.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import type { BatchKind, BatchSink } from '../../../src-shared/frame/batch.ts';
import type { SkippedLine } from '../../../src-shared/frame/reading.ts';
import type { CaptureRecord, RecordSink } from '../../../src-shared/frame/record.ts';
import { Batcher } from './batcher.ts';
import { FcsFinder } from './fcs-finder.ts';
import { formatOf } from './formats.ts';
import type { ImportOptions, Importer, Steps } from './importer.ts';
import { ReadingNotes } from './reading-notes.ts';
import { SideFinder } from './side-finder.ts';

const MAX_PORTS = 1024;

export interface ImportJobOptions extends ImportOptions {
  /** Gets every line that is passed over. The result keeps only the first. */
  onSkippedLine?: (skipped: SkippedLine) => void;
}

/** One file's bytes to finished records: its importer, then the FCS, then the directions. It does no waiting. */
export class ImportJob {
  readonly notes: ReadingNotes;
  hasFrames = false;
  /** Its frames have begun to go in batches. */
  isBatching = false;
  private lacksDirection = false;
  private readonly ports = new Set<string>();
  private lastPort: string | undefined;
  private readonly batcher: Batcher | undefined;
  private readonly sink: RecordSink;
  private readonly importer: Importer;
  private readonly fcsFinder: FcsFinder;
  private readonly sideFinder: SideFinder;

  /** `start` only tells the format: push it too. If the sink takes batches, the chunks need only be lent. */
  constructor(start: Uint8Array, sink: RecordSink | BatchSink, options: ImportJobOptions) {
    const batcher = (this.batcher = 'writeBatch' in sink ? this.batcherFor(sink) : undefined);
    this.sink = batcher ?? sink;
    const format = formatOf(start, options);
    const notes = (this.notes = new ReadingNotes(options.onSkippedLine));
    notes.used({ from: format.name });
    if (options.fcs !== undefined) notes.used({ fcs: options.fcs });
    if (format.guessedAs && !options.from) notes.guessed(`read as ${format.guessedAs}`);
    if (format.name === 'text' && detectTextEncoding(start) === 'windows-1252')
      notes.guessed('it is not UTF-8, and is taken as Windows-1252');
    this.sideFinder = new SideFinder({ write: (record) => this.deliver(record) }, notes, options);
    const finder = new FcsFinder(this.sideFinder, notes, format.guessedAs !== undefined, options.fcs);
    this.fcsFinder = finder;
    this.importer = format.open(
      {
        write: (record, side) => finder.write(record, side, false),
        writeUnchecked: (frame, side) => finder.write(frame, side, true),
        guessed: (what) => notes.guessed(what),
        used: (settings, channels) => notes.used(settings, channels),
        skippedLine: (line, text) => notes.skippedLine(line, text),
        batches: batcher && {
          open: (kind, block, isUnchecked) => this.openBatch(batcher, kind, block, isUnchecked),
          flush: () => batcher.flush(),
        },
      },
      options,
      start,
    );
  }

  push(chunk: Uint8Array): Steps {
    const { importer } = this;
    return importer.push(this.batcher && !importer.borrowsChunks ? chunk.slice() : chunk) ?? [];
  }

  /** Passes on every whole frame that is held back, with the best guesses so far. */
  *flush(): Steps {
    yield* this.importer.flush?.() ?? [];
    this.release();
  }

  /** The same, after a problem that ends the reading. */
  *salvage(): Steps {
    const { importer } = this;
    try {
      yield* (importer.salvage ? importer.salvage() : importer.flush?.()) ?? [];
    } finally {
      this.release();
    }
  }

  *end(): Steps {
    yield* this.importer.end() ?? [];
    this.release();
  }

  private release(): void {
    this.fcsFinder.flush();
    this.sideFinder.flush();
    if (this.lacksDirection) this.notes.guessed('directions were worked out from the frames');
  }

  private batcherFor(sink: BatchSink): Batcher {
    return new Batcher({
      write: (record) => sink.write(record),
      writeBatch: (batch) => {
        this.isBatching = true;
        this.noteFrame(batch.kind.directions !== 'none');
        sink.writeBatch(batch);
      },
    });
  }

  /** A batch goes past the finders, so they must hold nothing back, and its port must have been counted. */
  private openBatch(batcher: Batcher, kind: BatchKind, block: Uint8Array, isUnchecked: boolean): Batcher | undefined {
    const endInFcs = this.fcsFinder.verdictFor(isUnchecked);
    if (endInFcs === undefined || !this.sideFinder.mayBeBypassed || !this.ports.has(kind.port)) return undefined;
    return batcher.open(endInFcs ? { ...kind, fcs: 'good' } : kind, block, endInFcs) ? batcher : undefined;
  }

  private deliver(record: CaptureRecord): void {
    if (record.port !== this.lastPort && !this.ports.has(record.port)) {
      if (this.ports.size === MAX_PORTS) throw new UserError(`has more than ${MAX_PORTS} ports`);
      this.ports.add(record.port);
    }
    this.lastPort = record.port;
    if (record.kind === 'frame') this.noteFrame(record.direction !== undefined);
    this.sink.write(record);
  }

  private noteFrame(hasDirection: boolean): void {
    this.hasFrames = true;
    this.lacksDirection ||= !hasDirection;
  }
}
