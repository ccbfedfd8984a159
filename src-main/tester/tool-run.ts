// What scan, BERT and replay share: how they are run, and how they end early.
import type { Clock } from '../../src-shared/base/clock.ts';
import type { Direction, RecordSink } from '../../src-shared/frame/record.ts';
import type { ToolResult } from '../../src-shared/tester/tools.ts';
import type { Adapter } from '../adapters/adapter.ts';
import { LineLostError, TestLine } from './test-line.ts';

const PROGRESS_MS = 200;

/** A tool opens and closes its adapter. It rejects only if it cannot start: after that there is always a result. */
export interface ToolRun<Result> {
  clock: Clock;
  /** Takes every frame both ways. */
  sink?: RecordSink;
  /** Ends the tool with the result so far. */
  signal?: AbortSignal;
  /** A few times a second. `done` is from 0 to 1. */
  onProgress?: (soFar: Result, done: number) => void;
  /** How long the line may take to come up. */
  upWithinMs?: number;
}

/** The far end makes it useless to go on. */
export class ToolProblem extends Error {}

export type Ending = Omit<ToolResult, 'seconds'>;

export async function onTestLine(
  adapter: Adapter,
  sends: Direction,
  { clock, sink, signal, upWithinMs }: Omit<ToolRun<never>, 'onProgress'>,
  work: (line: TestLine) => Promise<void>,
): Promise<Ending> {
  let line: TestLine | undefined;
  try {
    line = await TestLine.open(adapter, { clock, sends, sink, signal, upWithinMs });
    await work(line);
    return {};
  } catch (error) {
    if (signal?.aborted && error === signal.reason) return { interrupted: true };
    if (line && (error instanceof LineLostError || error instanceof ToolProblem)) return { problem: error.message };
    throw error;
  } finally {
    await line?.close();
  }
}

/** Returns the function to call after each step. The result is only made when it is to be shown. */
export function progressReporter<Result>(run: ToolRun<Result>, soFar: () => Result): (done: number) => void {
  let lastMs = -Infinity;
  return (done) => {
    if (!run.onProgress || run.clock.nowMs() < lastMs + PROGRESS_MS) return;
    lastMs = run.clock.nowMs();
    run.onProgress(soFar(), Math.min(1, done));
  };
}

/** To the millisecond. */
export function secondsSince(startMs: number | undefined, clock: Clock): number {
  return startMs === undefined ? 0 : Math.round(clock.nowMs() - startMs) / 1000;
}
