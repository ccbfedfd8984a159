import { Analyzer } from '../analysis/analyzer.ts';
import { AnalysisQueue } from './analysis-queue.ts';
import type { ExportJob, ExportResult } from './exporters/export-job.ts';
import { type ReadOptions, type ReadResult, type RecordReader, readRecords } from './read-records.ts';

/** Takes a file through the analysis straight to an export. Nothing is stored, so any size fits in the same memory. */
export async function transcribe(
  path: string,
  job: ExportJob,
  options: ReadOptions,
): Promise<ReadResult & ExportResult> {
  const analyzer = new Analyzer(options, { withoutStatistics: true, withoutLinks: !job.readsLinks });
  const queue = new AnalysisQueue(analyzer, 'settledFrame', job);
  async function drain(isStalled: boolean): Promise<void> {
    if (isStalled) queue.releaseAll();
    analyzer.forgetBefore(queue.releasedFrame);
    if (isStalled || job.isFull) await job.flush();
  }
  const reader: RecordReader = {
    write: (record) => queue.write(record),
    writeBatch: (batch) => queue.writeBatch(batch),
    drain,
  };
  const read = await readRecords(path, reader, options);
  queue.finish();
  return { ...read, guesses: [...read.guesses, ...analyzer.guesses()], ...(await job.end()) };
}
