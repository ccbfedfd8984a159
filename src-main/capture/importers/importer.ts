// What a format must offer to be read. Each is a row of formats.ts.
import type { BatchKind } from '../../../src-shared/frame/batch.ts';
import type { ImportFormatName, ReadSettings } from '../../../src-shared/frame/reading.ts';
import type { CaptureRecord, FrameRecord } from '../../../src-shared/frame/record.ts';
import type { Batcher } from './batcher.ts';

/**
 * The end of the line that sent a frame, where the file does not say which end is the primary. It completes the words
 * "the primary's frames are those": `marked TX`, `on D0`.
 */
export type Side = string;

export interface ImportSink {
  /** A frame that has a side and a direction keeps the direction unless the traffic clearly says otherwise. */
  write(record: CaptureRecord, side?: Side): void;
  /** For a frame whose bytes may or may not end in an FCS. The sink finishes the record, so do not keep it. */
  writeUnchecked(frame: FrameRecord, side?: Side): void;
  /** Something that was worked out or passed over, in a few words: `skipped 3 packets of link type 1`. */
  guessed(what: string): void;
  /** Where the reader takes batches. It then only lends each chunk to an importer that `borrowsChunks`. */
  readonly batches?: Batches;
}

export interface Batches {
  /** Undefined if such frames must go as records for now. `isUnchecked` is for those of `writeUnchecked`. */
  open(kind: BatchKind, block: Uint8Array, isUnchecked: boolean): Batcher | undefined;
  flush(): void;
}

/** Also takes, as data, how the file was read. */
export interface ReportingSink extends ImportSink {
  used(settings: ReadSettings, channels?: string[]): void;
  skippedLine(line: number, text: string): void;
}

/** Work that may outlast a slice. The reader pauses between the steps. */
export type Steps = Iterable<void>;

/** Takes a file in pieces of any size. Its methods throw a UserError that goes on from the file's name: `is damaged…`. */
export interface Importer {
  /** Where the sink has `batches`, it copies whatever it keeps of a chunk. */
  readonly borrowsChunks?: boolean;
  /** Otherwise it may keep the chunk, and its records may share it. */
  push(chunk: Uint8Array): Steps | void;
  /** No more is coming for now: pass on the whole frames that are held back. */
  flush?(): Steps | void;
  /** The same when the rest cannot be read, where that takes more than `flush`. */
  salvage?(): Steps | void;
  end(): Steps | void;
}

export interface ImportOptions extends ReadSettings {
  /** Where the file is, for a format that keeps more in the files beside it. */
  path?: string;
}

export interface ImportFormat {
  /** Formats that people think of as one share a name. */
  name: ImportFormatName;
  /** What to call it in a note, unless its first bytes leave no doubt. */
  guessedAs?: string;
  /** `--from` can force it on a file that it does not recognise. */
  canBeForced?: boolean;
  /** From the first RECOGNITION_BYTES, or fewer of a small file or a slow pipe. */
  recognises(start: Uint8Array, options: ImportOptions): boolean;
  open(sink: ReportingSink, options: ImportOptions, start: Uint8Array): Importer;
}

export const RECOGNITION_BYTES = 256 * 1024;

/** The name of the only port of a file that names none. */
export const ONLY_PORT = '0';
