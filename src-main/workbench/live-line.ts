// The mux that the window runs, in place of ttgen and zmasterd.
import { EventEmitter } from 'node:events';
import type { LiveState } from '../../src-shared/api/live.ts';
import { UserError, messageOf } from '../../src-shared/base/user-error.ts';
import { compareConfigs, isEmulatedPort, withoutPorts } from '../../src-shared/config/changes.ts';
import { type MuxConfig, type PortConfig, muxConfig } from '../../src-shared/config/model.ts';
import type { TerminalSnapshot } from '../../src-shared/status/snapshot.ts';
import type { Clock } from '../../src-shared/base/clock.ts';
import type { Mux } from '../mux/contract.ts';
import { DEMO_PORTS, startDemo } from '../mux/demo/start-demo.ts';
import type { Log } from '../mux/log.ts';
import { startMux } from '../mux/start-mux.ts';
import { bringUp, changePorts, devicesOf } from './configuration/change-ports.ts';
import type { Origin } from './configuration/origin.ts';
import { RunningText } from './configuration/running-text.ts';
import { LiveRecorder } from './live-recorder.ts';
import type { OpenCaptures } from './open-captures.ts';

const DEMO_TITLE = 'Demo line (emulated)';
const UNSAVED_TITLE = 'Live line';

/** Without a configuration, it is the demo. */
interface Plan {
  text: RunningText;
  config?: MuxConfig;
}

interface Run extends Plan {
  mux: Mux;
  recorder: LiveRecorder;
}

export class LiveLine extends EventEmitter<{ stopping: []; replaced: [] }> {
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
    if (!this.run) return 'No live line';
    const { origin, text } = this.text()!;
    return titleOf(this.run) + (origin.file && text !== origin.text ? ' (changed)' : '');
  }

  /** The running configuration as `.answ` text. */
  text(): { origin: Origin; text: string; revision: number } | undefined {
    const { run } = this;
    return run && { origin: run.text.origin, ...run.text.of(run.mux.config) };
  }

  runningMux(): Mux {
    return this.running().mux;
  }

  state(): Omit<LiveState, 'logCount'> {
    const { run, title, problem } = this;
    return { title, problem, demo: !!run && !run.config, mux: run?.mux.snapshot(), recording: run?.recorder.state() };
  }

  startDemo(): Promise<void> {
    return this.inTurn(() => this.replace({ text: new RunningText() }));
  }

  startConfiguration(config: MuxConfig, text: RunningText): Promise<void> {
    return this.inTurn(() => this.replace({ text, config }));
  }

  /** `addTo` gives the whole configuration with the port in it. A real port ends the demo, and its ports go. */
  setUpPort(port: PortConfig, addTo: (config: MuxConfig) => MuxConfig): Promise<void> {
    return this.inTurn(async () => {
      const { run } = this;
      if (run && (run.config || isEmulatedPort(port))) {
        await changePorts(run.mux, addTo(run.mux.config));
        return run.recorder.start();
      }
      const others = run ? { ...withoutPorts(run.mux.config, DEMO_PORTS), systemName: '' } : muxConfig();
      const before = run?.mux.snapshot().terminals.filter(({ config }) => !DEMO_PORTS.includes(config.port));
      const config = addTo(others);
      await this.replace({ text: new RunningText(), config });
      bringUp(this.runningMux(), config.terminals, before ?? []);
    });
  }

  removePort(name: string): Promise<void> {
    return this.inTurn(() => this.runningMux().removePort(name));
  }

  /** Changes the ports that differ. The mux starts anew only for new limits, or to leave the demo. */
  apply(config: MuxConfig, text: RunningText): Promise<void> {
    return this.inTurn(async () => {
      const { run } = this;
      const isFile = text.origin.file !== undefined;
      const endsDemo = run && !run.config && (isFile || !config.ports.every(isEmulatedPort));
      if (run && !endsDemo && !compareConfigs(run.mux.config, config).needsRestart) {
        await changePorts(run.mux, config);
        run.text = text;
        return;
      }
      const before = endsDemo && isFile ? [] : (run?.mux.snapshot().terminals ?? []);
      // What is left of the demo stays disabled, to keep its polls out of the recording.
      const demoPorts = endsDemo && !isFile ? DEMO_PORTS : [];
      const quiet = config.ports.filter((port) => demoPorts.includes(port.name) && isEmulatedPort(port));
      await this.replace({ text, config });
      bringUp(
        this.runningMux(),
        withoutPorts(
          config,
          quiet.map(({ name }) => name),
        ).terminals,
        before,
      );
    });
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
    const terminals = old?.mux.snapshot().terminals ?? [];
    if (mustYield) await this.stop();
    try {
      await this.adopt(await this.start(plan));
    } catch (error) {
      if (mustYield) await this.restore({ text: old.text, config: old.mux.config }, terminals);
      throw error;
    }
  }

  private async restore(plan: Required<Plan>, terminals: TerminalSnapshot[]): Promise<void> {
    try {
      await this.adopt(await this.start(plan));
      bringUp(this.runningMux(), plan.config.terminals, terminals);
    } catch (error) {
      this.problem = `${titleOf(plan)} could not be started again: ${messageOf(error)}`;
      this.log.write('zscope', 'failure', this.problem);
      this.emit('replaced');
    }
  }

  private async start({ text, config }: Plan): Promise<Run> {
    const title = titleOf({ text, config });
    const { clock, log } = this;
    const recorder = new LiveRecorder(this.captures, { title, demo: !config, clock, log });
    const options = { clock, log, sink: recorder };
    try {
      return { text, config, recorder, mux: await (config ? startMux(config, options) : startDemo(options)) };
    } catch (error) {
      await recorder.retire();
      throw error;
    }
  }

  private async adopt(run: Run): Promise<void> {
    const old = this.run;
    await this.stop();
    // The old line's last entries follow the new one's first, and may have the same ZLUs.
    if (old) this.log.write('zscope', 'notice', `${titleOf(old)} has stopped, and ${titleOf(run)} runs in its place`);
    run.recorder.show();
    this.run = run;
    this.problem = undefined;
    this.emit('replaced');
  }

  private async stop(): Promise<void> {
    const { run } = this;
    if (run) this.emit('stopping');
    try {
      await run?.mux.close();
    } finally {
      this.run = undefined;
      await run?.recorder.retire();
    }
  }
}

function titleOf({ config, text }: Plan): string {
  return config ? (text.origin.file?.title ?? UNSAVED_TITLE) : DEMO_TITLE;
}

function sharesDevice(one: MuxConfig, other: MuxConfig): boolean {
  const devices = other.ports.flatMap(devicesOf);
  return one.ports.flatMap(devicesOf).some((device) => devices.includes(device));
}
