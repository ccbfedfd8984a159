// What a format must offer to be read. Each is one file in this folder and one row of formats.ts.
import type { CaptureRecord, FrameRecord } from '../../../src-shared/frame/record.ts';

export interface ImportSink {
  write(record: CaptureRecord): void;
  /** For a frame whose bytes may or may not end in an FCS. The sink finishes the record, so do not keep it. */
  writeUnchecked(frame: FrameRecord): void;
  /** Something that was worked out or passed over, in a few words: `skipped 3 packets of link type 1`. */
  guessed(what: string): void;
}

/** Takes a file in pieces of any size. Both methods throw a UserError that goes on from the file's name: `is damaged…`. */
export interface Importer {
  /** The importer may keep the chunk, and its records may share it. */
  push(chunk: Uint8Array): void;
  end(): void;
}

/** What the user knows better than the file can show. */
export interface ImportOptions {
  fcs?: boolean;
}

export interface ImportFormat {
  /** Its name for `--from`. Formats that people think of as one share a name. */
  name: string;
  /** From the first few thousand bytes, or all of a smaller file. */
  recognises(start: Uint8Array): boolean;
  open(sink: ImportSink, options: ImportOptions): Importer;
}
