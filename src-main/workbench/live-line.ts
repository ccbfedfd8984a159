// The mux that the window runs, in place of ttgen and zmasterd.
import { EventEmitter } from 'node:events';
import type { LiveState } from '../../src-shared/api/live.ts';
import { UserError, messageOf } from '../../src-shared/base/user-error.ts';
import type { MuxConfig } from '../../src-shared/config/model.ts';
import type { Clock } from '../../src-shared/base/clock.ts';
import type { Mux } from '../mux/contract.ts';
import { startDemo } from '../mux/demo/start-demo.ts';
import type { Log } from '../mux/log.ts';
import { startMux } from '../mux/start-mux.ts';
import { LiveRecorder } from './live-recorder.ts';
import type { OpenCaptures } from './open-captures.ts';

const DEMO_TITLE = 'Demo line (emulated)';

/** Without a configuration, it is the demo. */
interface Plan {
  title: string;
  config?: MuxConfig;
}

interface Run extends Plan {
  mux: Mux;
  recorder: LiveRecorder;
}

export class LiveLine extends EventEmitter<{ replaced: [] }> {
  private run: Run | undefined;
  private problem: string | undefined;
  private closed = false;
  private changes: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly captures: OpenCaptures,
    private readonly log: Log,
    private readonly clock: Clock,
  ) {
    super();
  }

  get mux(): Mux | undefined {
    return this.run?.mux;
  }

  get title(): string {
    return this.run?.title ?? 'No live line';
  }

  runningMux(): Mux {
    return this.running().mux;
  }

  state(): Omit<LiveState, 'logCount'> {
    const { run, title, problem } = this;
    return { title, problem, demo: !!run && !run.config, mux: run?.mux.snapshot(), recording: run?.recorder.state() };
  }

  startDemo(): Promise<void> {
    return this.inTurn(() => this.replace({ title: DEMO_TITLE }));
  }

  startConfiguration(title: string, config: MuxConfig): Promise<void> {
    return this.inTurn(() => this.replace({ title, config }));
  }

  setRecording(active: boolean): Promise<void> {
    return this.inTurn(() => (active ? this.running().recorder.start() : this.running().recorder.stop()));
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.changes;
    await this.stop();
  }

  private running(): Run {
    if (!this.run) throw new UserError('no line is running; open a configuration or start the demo');
    return this.run;
  }

  /** Two windows may ask at once. */
  private inTurn(change: () => void | Promise<void>): Promise<void> {
    const done = this.changes.then(() => (this.closed ? Promise.reject(new UserError('zscope is closing')) : change()));
    this.changes = done.catch(() => undefined);
    return done;
  }

  /** The old line runs on until the new one is up, unless it holds a device that the new one needs. */
  private async replace(plan: Plan): Promise<void> {
    const old = this.run;
    const mustYield = old && plan.config && sharesDevice(old.mux.config, plan.config);
    if (mustYield) await this.stop();
    try {
      await this.adopt(await this.start(plan));
    } catch (error) {
      if (mustYield) await this.restore({ title: old.title, config: old.mux.config });
      throw error;
    }
  }

  private async restore(plan: Plan): Promise<void> {
    try {
      await this.adopt(await this.start(plan));
    } catch (error) {
      this.problem = `${plan.title} could not be started again: ${messageOf(error)}`;
      this.log.write('zscope', 'failure', this.problem);
      this.emit('replaced');
    }
  }

  private async start({ title, config }: Plan): Promise<Run> {
    const { clock, log } = this;
    const recorder = new LiveRecorder(this.captures, { title, demo: !config, clock, log });
    const options = { clock, log, sink: recorder };
    try {
      return { title, config, recorder, mux: await (config ? startMux(config, options) : startDemo(options)) };
    } catch (error) {
      await recorder.retire();
      throw error;
    }
  }

  private async adopt(run: Run): Promise<void> {
    await this.stop();
    run.recorder.show();
    this.run = run;
    this.problem = undefined;
    this.emit('replaced');
  }

  private async stop(): Promise<void> {
    const { run } = this;
    try {
      await run?.mux.close();
    } finally {
      this.run = undefined;
      await run?.recorder.retire();
    }
  }
}

function devicesOf({ ports }: MuxConfig): string[] {
  return ports.flatMap(({ lines }) => lines.filter((line) => !line.startsWith('emulated:')).map(withoutOptions));
}

function withoutOptions(line: string): string {
  return line.replace(/\?.*/, '');
}

function sharesDevice(one: MuxConfig, other: MuxConfig): boolean {
  return devicesOf(one).some((device) => devicesOf(other).includes(device));
}
