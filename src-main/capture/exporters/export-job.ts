import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import { ByteWriter } from '../byte-writer.ts';
import type { AnalyzedSink, Note } from '../contract.ts';
import type { ExportFormat, Exporter } from './exporter.ts';

const WRITE_BYTES = 128 * 1024;

export type FrameTest = (frame: AnalyzedFrame) => boolean;
export type Output = (bytes: Uint8Array) => Promise<void>;

export interface ExportResult {
  /** How many were written. */
  frames: number;
  /** What the export lacks, where that could mislead. Each is a sentence. */
  warnings: string[];
}

/** Takes frames through a filter and an exporter to an output. */
export class ExportJob implements AnalyzedSink {
  private readonly out = new ByteWriter();
  private readonly exporter: Exporter;
  private frames = 0;

  constructor(
    format: ExportFormat,
    private readonly output: Output,
    private readonly include?: FrameTest,
  ) {
    this.exporter = format(this.out);
  }

  get isFull(): boolean {
    return this.out.length >= WRITE_BYTES;
  }

  frame(frame: AnalyzedFrame): void {
    if (this.include && !this.include(frame)) return;
    this.frames++;
    this.exporter.frame(frame);
  }

  note(note: Note): void {
    this.exporter.note?.(note);
  }

  async flush(): Promise<void> {
    const bytes = this.out.take();
    if (bytes.length > 0) await this.output(bytes);
  }

  async end(): Promise<ExportResult> {
    this.exporter.end?.();
    await this.flush();
    return { frames: this.frames, warnings: this.exporter.warnings?.() ?? [] };
  }
}
