import { open } from 'node:fs';
import { promisify } from 'node:util';
import type { Clock } from '../../src-shared/base/clock.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import type { RecordSink } from '../../src-shared/frame/record.ts';
import { Analyzer } from '../analysis/analyzer.ts';
import { realClock } from '../system/real-clock.ts';
import { causeOf, fileError } from '../system/system-error.ts';
import { AnalysisQueue } from './analysis-queue.ts';
import { PcapngWriter } from './pcapng/writer.ts';
import { RecordingGate } from './recording-gate.ts';
import { AppendFile } from './store/append-file.ts';

export interface RecorderOptions {
  /** Called once if the recording stops, as on a full disk. Without it, `close` throws the same message. */
  onProblem?: (message: string) => void;
  clock?: Clock;
}

export interface Recorder extends RecordSink {
  close(): Promise<void>;
}

/** Records to a pcapng file. Writing never waits for the disk and never throws. */
export async function openRecorder(path: string, options: RecorderOptions = {}): Promise<Recorder> {
  const { onProblem, clock = realClock } = options;
  const fd = await promisify(open)(path, 'w').catch((error: unknown) => {
    throw fileError('write', path, error);
  });
  let problem: string | undefined;
  let closed: Promise<void> | undefined;
  const file = new AppendFile(fd, (error) => {
    problem = `the recording to ${path} has stopped: ${causeOf(error)}`;
    onProblem?.(problem);
  });
  const writer = new PcapngWriter(file.out);
  file.flush();

  const analyzer = new Analyzer();
  const queue = new AnalysisQueue(analyzer, 'directedFrame', writer);
  const gate = new RecordingGate(
    {
      write(record) {
        queue.write(record);
        file.flushIfFull();
      },
      backlogBytes: () => file.backlogBytes,
      flush() {
        queue.hurry();
        analyzer.forgetBefore(analyzer.settledFrame);
        file.flush();
      },
    },
    clock,
  );

  async function close(): Promise<void> {
    gate.flush();
    writer.end();
    await file.close();
    if (problem !== undefined && !onProblem) throw new UserError(problem);
  }

  return {
    write(record) {
      if (problem === undefined && !closed) gate.write(record);
    },
    close: () => (closed ??= close()),
  };
}
