import { Analyzer } from '../analysis/analyzer.ts';
import { type ReadOptions, type ReadResult, readRecords } from './read-records.ts';

/** Takes a file through the analysis for its findings and statistics. No frame is kept, so any size fits. */
export async function analyzeFile(path: string, options: ReadOptions): Promise<ReadResult & { analyzer: Analyzer }> {
  const analyzer = new Analyzer(options);
  function drain(): Promise<void> {
    analyzer.forgetBefore(analyzer.settledFrame);
    return Promise.resolve();
  }
  const read = await readRecords(path, { write: (record) => analyzer.write(record), drain }, options);
  analyzer.finish();
  return { ...read, guesses: [...read.guesses, ...analyzer.guesses()], analyzer };
}
