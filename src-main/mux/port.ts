// A port joins its adapter to a link, and reports all that passes. Without terminals it has no link and only listens.
import { counted } from '../../src-shared/base/text.ts';
import { UserError, messageOf } from '../../src-shared/base/user-error.ts';
import type { PortConfig, TerminalConfig } from '../../src-shared/config/model.ts';
import { wasDropped } from '../../src-shared/frame/faults.ts';
import { type Direction, type LineEvent, opposite } from '../../src-shared/frame/record.ts';
import type { PortSnapshot } from '../../src-shared/status/snapshot.ts';
import type { Adapter, AdapterListener, AdapterSetup } from '../adapters/adapter.ts';
import { FaultyAdapter } from '../adapters/faults/faulty-adapter.ts';
import { keepSlicesShort } from '../system/slices.ts';
import { linesOf } from './check-port.ts';
import { type PortOutputs, PortRecorder } from './port-recorder.ts';
import { PortStations, type StationsContext } from './port-stations.ts';
import { RunningPortTools } from './port-tools.ts';
import { SharedLine } from './shared-line.ts';
import type { Terminal } from './terminal.ts';

export interface PortContext extends StationsContext, PortOutputs {
  createAdapter(line: string, setup: AdapterSetup): Adapter;
}

interface Line {
  adapter: FaultyAdapter;
  /** Why it cannot be used just now. */
  down: string | undefined;
  /** The way that received frames go, where the set-up tells. */
  direction?: Direction;
}

const NOT_YET_UP = 'waiting for the other end';
const BEING_SET_UP = 'the port is being set up';
const RECEIVED_BY = { primary: 'response', secondary: 'command', monitor: undefined } as const;

/** What a port's terminals decide about its adapter. */
function needsOf(terminals: readonly TerminalConfig[]): Pick<AdapterSetup, 'role' | 'controlledRts' | 'loop'> {
  return {
    role: terminals[0]?.station.role ?? 'monitor',
    controlledRts: terminals.some(({ station }) => station.controlledRts),
    loop: terminals.some(({ station }) => station.loop),
  };
}

export class Port {
  /** A monitor has none. */
  readonly tools: RunningPortTools | undefined;
  private readonly setup: AdapterSetup;
  private readonly shared = new SharedLine(() => this.lines[0]!.adapter);
  private readonly recorder: PortRecorder;
  private lines: Line[];
  private stations: PortStations | undefined;
  private detached = false;
  private allowLongSlices: (() => void) | undefined;

  constructor(
    readonly config: PortConfig,
    public terminalConfigs: readonly TerminalConfig[],
    private readonly context: PortContext,
  ) {
    const { electrical, rateBps, clock, encoding } = config;
    this.setup = { electrical, rateBps, clock, encoding, ...needsOf(terminalConfigs), clockSource: context.clock };
    this.recorder = new PortRecorder(config, context);
    this.lines = this.createLines();
    this.tools = this.role === 'monitor' ? undefined : this.createTools();
  }

  /** Empty until the port has started. */
  get terminals(): Terminal[] {
    return [...(this.stations?.terminals.values() ?? [])];
  }

  private get role(): PortSnapshot['role'] {
    return this.setup.role;
  }

  private get isEmulated(): boolean {
    return this.lines.every(({ adapter }) => adapter.info.emulated);
  }

  /** Opens every line or none. Nothing is recorded or sent before `start`. */
  async open(): Promise<void> {
    try {
      for (const [index, line] of this.lines.entries()) await line.adapter.open(this.listenerFor(line, index));
      this.settleDirections();
    } catch (error) {
      await this.closeLines();
      throw error;
    }
  }

  start(): void {
    const { config, context } = this;
    this.recordSetUp();
    context.log.write(`port ${config.name}`, 'portSetUp', `${this.role}, ${this.description()}`);
    if (!this.isEmulated) this.allowLongSlices = keepSlicesShort();
    if (this.role === 'monitor') return;
    this.stations = new PortStations(config, this.terminalConfigs, this.shared, !this.lines[0]!.down, context);
  }

  /** Whether it could run these terminals with its adapter as it is. */
  suits(terminals: readonly TerminalConfig[]): boolean {
    return Object.entries(needsOf(terminals)).every(
      ([name, value]) => this.setup[name as keyof AdapterSetup] === value,
    );
  }

  /** Takes terminals that it suits. Those that it had and keeps run on; those that go are disabled. */
  setTerminals(configs: readonly TerminalConfig[]): void {
    for (const old of this.terminalConfigs) if (!configs.includes(old)) this.stations?.remove(old);
    for (const config of configs) if (!this.terminalConfigs.includes(config)) this.stations?.add(config);
    this.terminalConfigs = configs;
    this.recordSetUp();
  }

  /** Frees the devices for another set-up to try. The stations see a line that has gone. */
  async detach(): Promise<void> {
    this.detached = true;
    for (const line of this.lines) line.down = BEING_SET_UP;
    this.tools?.release(BEING_SET_UP);
    await this.closeLines();
  }

  async reattach(): Promise<void> {
    this.lines = this.createLines();
    await this.open().catch((error: unknown) => {
      for (const line of this.lines) line.down = messageOf(error);
      this.context.log.write(`port ${this.config.name}`, 'lineDown', messageOf(error));
    });
    this.detached = false;
  }

  async close(): Promise<void> {
    this.allowLongSlices?.();
    this.stations?.close();
    this.tools?.close();
    await this.closeLines();
  }

  /** What overrides the state of each of its terminals, if anything does. */
  get terminalState(): 'Not init' | 'Unavailable' | undefined {
    if (this.detached) return 'Not init';
    return this.unavailable() === undefined && !this.tools?.loan ? undefined : 'Unavailable';
  }

  snapshot(): PortSnapshot {
    return {
      config: this.config,
      role: this.role,
      description: this.description(),
      emulated: this.isEmulated,
      unavailable: this.unavailable(),
      faults: this.lines[0]!.adapter.faults,
      lentTo: this.tools?.loan?.purpose,
      ...this.recorder.snapshot(),
    };
  }

  private createLines(): Line[] {
    return linesOf(this.config).map((text) => ({
      adapter: new FaultyAdapter(() => this.context.createAdapter(text, this.setup), this.context.clock),
      down: NOT_YET_UP,
      direction: RECEIVED_BY[this.role],
    }));
  }

  private createTools(): RunningPortTools {
    return new RunningPortTools({
      name: this.config.name,
      setup: this.setup,
      terminals: () => this.terminalConfigs,
      line: this.shared,
      log: this.context.log,
      adapter: () => this.lines[0]!.adapter,
      down: () => this.unavailable(),
      suspend: (isSuspended) => this.stations?.suspend(isSuspended),
    });
  }

  /** Naming one side of a tap names the other. */
  private settleDirections(): void {
    if (this.role !== 'monitor') return;
    const [first, second] = this.lines.map(({ adapter }) => adapter.info.direction);
    if (first && first === second) {
      throw new UserError(`both lines of the tap have dir=${first}: one of them must have dir=${opposite(first)}`);
    }
    const directions = [first ?? (second && opposite(second)), second ?? (first && opposite(first))];
    this.lines.forEach((line, index) => (line.direction = directions[index]));
  }

  private listenerFor(line: Line, index: number): AdapterListener {
    const sentDirection = this.role === 'primary' ? 'command' : 'response';
    return {
      receiving: () => this.shared.receiving(),
      received: (frame) => {
        this.recorder.received(frame, index, frame.direction ?? line.direction ?? line.adapter.info.direction);
        if (!wasDropped(frame)) this.shared.received(frame);
      },
      sent: (frame) => this.recorder.sent(this.shared.sent(frame), sentDirection),
      drained: () => this.shared.drained(),
      goAhead: () => this.stations?.goAhead(),
      event: (event, timeMs) => this.handleLineEvent(event, line, index, timeMs),
    };
  }

  private recordSetUp(): void {
    const stations = this.terminalConfigs.map(({ station }) => station);
    this.recorder.start({ ...this.lines[0]!.adapter.info, description: this.description() }, stations);
  }

  private handleLineEvent(event: LineEvent, line: Line, index: number, timeMs?: number): void {
    const { log } = this.context;
    const source = `port ${this.config.name}`;
    this.recorder.event(event, index, timeMs);
    if (event.event === 'frames-lost') {
      log.write(source, 'framesLost', `${counted(event.count, 'frame')}; ${event.cause}`);
    } else if (event.event === 'line-up' || event.event === 'line-down') {
      line.down = event.event === 'line-down' ? event.cause : undefined;
      log.write(source, line.down === undefined ? 'lineUp' : 'lineDown', line.down ?? line.adapter.info.description);
    }
    this.shared.event(event);
  }

  /** An emulated line has no other end to wait for, and its first `line-up` is only a moment away. */
  private unavailable(): string | undefined {
    return this.lines.find(({ down, adapter }) => down && !(down === NOT_YET_UP && adapter.info.emulated))?.down;
  }

  private description(): string {
    return [...new Set(this.lines.map(({ adapter }) => adapter.info.description))].join(' + ');
  }

  private async closeLines(): Promise<void> {
    await Promise.all(this.lines.map(({ adapter }) => adapter.close()));
  }
}
