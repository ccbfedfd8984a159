import { Analyzer } from '../analysis/analyzer.ts';
import { type ReadOptions, type ReadResult, type RecordReader, readRecords } from './read-records.ts';

/** Takes a file through the analysis for its findings and statistics. No frame is kept, so any size fits. */
export async function analyzeFile(path: string, options: ReadOptions): Promise<ReadResult & { analyzer: Analyzer }> {
  const analyzer = new Analyzer(options, { withoutLinks: true });
  function drain(): Promise<void> {
    analyzer.forgetBefore(analyzer.settledFrame);
    return Promise.resolve();
  }
  const reader: RecordReader = {
    write: (record) => analyzer.write(record),
    writeBatch: (batch) => analyzer.writeBatch(batch),
    drain,
  };
  const read = await readRecords(path, reader, options);
  analyzer.finish();
  return { ...read, guesses: [...read.guesses, ...analyzer.guesses()], analyzer };
}
