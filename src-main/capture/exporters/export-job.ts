import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import type { AnalyzedBatch } from '../../analysis/analyzed-batch.ts';
import { ByteWriter } from '../byte-writer.ts';
import type { AnalyzedSink, Note } from '../contract.ts';
import type { ExportFormat, Exporter } from './exporter.ts';
import { type ExportSelection, Selector } from './selection.ts';

const WRITE_BYTES = 128 * 1024;
const GAPS_WARNING = 'Frames were left out between those written, so a check of the export may report false faults.';

/** The bytes are good only until the promise resolves. */
export type Output = (bytes: Uint8Array) => Promise<void>;

export interface ExportResult {
  /** How many were written. */
  frames: number;
  /** What the export lacks, where that could mislead. Each is a sentence. */
  warnings: string[];
}

/** Takes the selected frames through an exporter to an output. */
export class ExportJob implements AnalyzedSink {
  private readonly out = new ByteWriter();
  private readonly exporter: Exporter;
  private readonly selector: Selector;

  constructor(
    format: ExportFormat,
    private readonly output: Output,
    selection: ExportSelection = {},
  ) {
    this.exporter = format(this.out);
    this.selector = new Selector(selection, this.exporter);
  }

  get isFull(): boolean {
    return this.out.length >= WRITE_BYTES;
  }

  get readsLinks(): boolean {
    return !this.exporter.ignoresLinks || this.selector.readsLinks;
  }

  /** Whether no later frame can be selected. */
  get isDone(): boolean {
    return this.selector.isDone;
  }

  frame(frame: AnalyzedFrame): void {
    this.selector.frame(frame);
  }

  batch(batch: AnalyzedBatch): void {
    this.selector.batch(batch);
  }

  note(note: Note): void {
    this.selector.note(note);
  }

  /** No frame may be added until it has resolved. */
  async flush(): Promise<void> {
    const bytes = this.out.peek();
    this.out.length = 0;
    if (bytes.length > 0) await this.output(bytes);
  }

  async end(): Promise<ExportResult> {
    const { exporter, selector } = this;
    await exporter.end?.();
    await this.flush();
    const gaps = selector.hasGaps && !exporter.keepsFindings ? [GAPS_WARNING] : [];
    return { frames: selector.frames, warnings: [...(exporter.warnings?.() ?? []), ...gaps] };
  }
}
