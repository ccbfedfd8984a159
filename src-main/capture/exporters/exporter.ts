// What a format must offer to be written. Each is one file in this folder and one row of formats.ts.
import type { ByteWriter } from '../byte-writer.ts';
import type { AnalyzedSink } from '../contract.ts';

export interface Exporter extends AnalyzedSink {
  /** It writes down the findings of the whole capture, so frames that are left out mislead nobody. */
  readonly keepsFindings?: boolean;
  /** It shows no link between frames but that from a retransmission to its original. */
  readonly ignoresLinks?: boolean;
  end?(): void | Promise<void>;
  /** After the end: what the format could not hold, where that could mislead. Each is a sentence. */
  warnings?(): string[];
}

/** The exporter puts its output in `out`, and the caller takes it from there between frames. */
export type ExportFormat = (out: ByteWriter) => Exporter;
