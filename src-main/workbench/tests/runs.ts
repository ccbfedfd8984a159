// The runs of the test tools: those under way, and the latest that have ended.
import type { RunResults, RunState, RunTool } from '../../../src-shared/api/tests.ts';
import type { Clock } from '../../../src-shared/base/clock.ts';
import { UserError, messageOf } from '../../../src-shared/base/user-error.ts';
import type { Log } from '../../mux/log.ts';
import type { ConformanceRecord } from './conformance.ts';

const KEPT_FOR_EACH_TOOL = 10;

/** A run that has been checked, and has not yet touched the line. */
export interface Job<Result = RunResults[RunTool]> {
  title: string;
  conformance?: ConformanceRecord;
  work(signal: AbortSignal, onProgress: (soFar: Result, done: number) => void): Promise<Result>;
}

interface Run {
  state: RunState;
  cancel: AbortController;
  conformance?: ConformanceRecord;
  result?: RunResults[RunTool];
}

export class Runs {
  private runs: Run[] = [];
  private lastId = 0;

  constructor(
    private readonly clock: Clock,
    private readonly log: Log,
  ) {}

  state(): RunState[] {
    return this.runs.map(({ state }) => state);
  }

  get(id: number): Run {
    const run = this.runs.find(({ state }) => state.id === id);
    if (!run) throw new UserError('that test is no longer kept');
    return run;
  }

  /** `prepare` may refuse, and then no run is made. */
  start(tool: RunTool, port: string, prepare: () => Job): number {
    const isUnderWay = ({ state }: Run): boolean => state.phase !== 'ended';
    // A frame sent by hand only listens afterwards, and shares the line meanwhile.
    if (this.runs.some((run) => isUnderWay(run) && run.state.port === port && run.state.tool !== 'frame')) {
      throw new UserError(`port ${port} is in use by another test; wait for it, or stop it`);
    }
    const job = prepare();
    const [id, startMs] = [++this.lastId, this.clock.nowMs()];
    const state: RunState = { id, tool, port, title: job.title, startMs, phase: 'running', done: 0, revision: 0 };
    const run: Run = { state, cancel: new AbortController(), conformance: job.conformance };
    const ended = this.runs.filter((other) => other.state.tool === tool && !isUnderWay(other));
    const dropped = ended.slice(0, 1 - KEPT_FOR_EACH_TOOL);
    this.runs = [...this.runs.filter((other) => !dropped.includes(other)), run];
    void this.perform(run, job);
    return id;
  }

  stop(id: number): void {
    const { state, cancel } = this.get(id);
    if (state.phase === 'running') state.phase = 'stopping';
    cancel.abort(new UserError('it was stopped before it began'));
  }

  /** Nothing is waited for: closing the line ends whatever has not ended by then. */
  close(): void {
    for (const { state } of this.runs) this.stop(state.id);
  }

  private async perform(run: Run, job: Job): Promise<void> {
    const { state } = run;
    try {
      run.result = await job.work(run.cancel.signal, (soFar, done) => {
        run.result = soFar;
        state.done = done;
        state.revision++;
      });
    } catch (error) {
      state.problem = messageOf(error);
      if (error instanceof UserError) return;
      this.log.write('zscope', 'failure', `${state.tool}: ${state.problem}`);
      state.problem += ' (a fault in zscope)';
    } finally {
      state.phase = 'ended';
      state.revision++;
    }
  }
}
