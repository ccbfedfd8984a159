// A port joins its adapter to a link, and reports all that passes. Without terminals it has no link and only listens.
import { counted } from '../../src-shared/base/text.ts';
import { UserError, messageOf } from '../../src-shared/base/user-error.ts';
import type { PortConfig, TerminalConfig } from '../../src-shared/config/model.ts';
import { type Direction, type LineEvent, isIntact, opposite } from '../../src-shared/frame/record.ts';
import type { PortSnapshot } from '../../src-shared/status/snapshot.ts';
import type { Adapter, AdapterListener, AdapterSetup, SeenFrame } from '../adapters/adapter.ts';
import type { Burst } from '../link/contract.ts';
import { createLink } from '../link/create-link.ts';
import { linesOf } from './check-port.ts';
import { LinkDriver } from './link-driver.ts';
import { type PortOutputs, PortRecorder } from './port-recorder.ts';
import { Terminal, type TerminalContext } from './terminal.ts';

export interface PortContext extends TerminalContext, PortOutputs {
  slowPollMs: number | undefined;
  createAdapter(line: string, setup: AdapterSetup): Adapter;
}

interface Line {
  adapter: Adapter;
  /** Why it cannot be used just now. */
  down: string | undefined;
  /** The way that received frames go, where the set-up tells. */
  direction?: Direction;
}

const NOT_YET_UP = 'waiting for the other end';
const RECEIVED_BY = { primary: 'response', secondary: 'command', monitor: undefined } as const;

export class Port {
  /** By address. Empty until the port has started. */
  readonly terminals = new Map<number, Terminal>();
  private readonly role: PortSnapshot['role'];
  private readonly recorder: PortRecorder;
  private lines: Line[];
  private driver: LinkDriver | undefined;
  private detached = false;

  constructor(
    readonly config: PortConfig,
    readonly terminalConfigs: readonly TerminalConfig[],
    private readonly context: PortContext,
  ) {
    this.role = terminalConfigs[0]?.station.role ?? 'monitor';
    this.recorder = new PortRecorder(config, context);
    this.lines = this.createLines();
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
    const { clock, log, slowPollMs } = this.context;
    const stations = this.terminalConfigs.map(({ station }) => station);
    const { info } = this.lines[0]!.adapter;
    this.recorder.start({ ...info, description: this.description() }, stations);
    log.write(`port ${this.config.name}`, 'portSetUp', `${this.role}, ${this.description()}`);
    if (this.role === 'monitor') return;

    const rateBps = info.rateBps ?? this.config.rateBps;
    const link = createLink({ stations, idlePauseMs: this.config.idlePauseMs, rateBps, slowPollMs });
    this.driver = new LinkDriver(link, clock, {
      transmit: (burst) => this.transmit(burst),
      cancelTransmit: () => this.lines[0]!.adapter.cancelSend(),
      event: (event) => this.terminals.get(event.address)?.handle(event),
    });
    for (const config of this.terminalConfigs) {
      this.terminals.set(config.station.address, new Terminal(config, this.driver, this.context));
    }
    this.tellLinkOfLine();
  }

  /** Frees the devices for another set-up to try. The stations see a line that has gone. */
  async detach(): Promise<void> {
    this.detached = true;
    for (const line of this.lines) line.down = 'the port is being set up';
    this.tellLinkOfLine();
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
    this.driver?.stop();
    for (const terminal of this.terminals.values()) terminal.close();
    await this.closeLines();
  }

  /** What overrides the state of each of its terminals, if anything does. */
  get terminalState(): 'Not init' | 'Unavailable' | undefined {
    if (this.detached) return 'Not init';
    return this.unavailable() === undefined ? undefined : 'Unavailable';
  }

  snapshot(): PortSnapshot {
    return {
      config: this.config,
      role: this.role,
      description: this.description(),
      emulated: this.lines.every(({ adapter }) => adapter.info.emulated),
      unavailable: this.unavailable(),
      ...this.recorder.snapshot(),
    };
  }

  private createLines(): Line[] {
    const { electrical, rateBps, clock, encoding } = this.config;
    const controlledRts = this.terminalConfigs.some(({ station }) => station.controlledRts);
    const setup = { electrical, rateBps, clock, encoding, controlledRts, role: this.role };
    return linesOf(this.config).map((text) => ({
      adapter: this.context.createAdapter(text, { ...setup, clockSource: this.context.clock }),
      down: NOT_YET_UP,
      direction: RECEIVED_BY[this.role],
    }));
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
      receiving: () => this.driver?.run((link, nowMs) => link.handleReceiving(nowMs)),
      received: (frame) => this.receive(frame, line, index),
      sent: (frame) => this.recorder.sent(frame, sentDirection),
      drained: () => this.driver?.run((link, nowMs) => link.handleSent(nowMs)),
      event: (event) => this.handleLineEvent(event, line, index),
    };
  }

  private receive(frame: SeenFrame, line: Line, index: number): void {
    this.recorder.received(frame, index, frame.direction ?? line.direction ?? line.adapter.info.direction);
    this.driver?.run((link, nowMs) =>
      isIntact(frame) ? link.handleFrame(frame.bytes, nowMs) : link.handleDamagedFrame(nowMs),
    );
  }

  private transmit({ frames, goAhead }: Burst): void {
    this.lines[0]!.adapter.send({ frames: frames.map((bytes) => ({ bytes })), goAhead });
  }

  private handleLineEvent(event: LineEvent, line: Line, index: number): void {
    const { log } = this.context;
    const source = `port ${this.config.name}`;
    this.recorder.event(event, index);
    if (event.event === 'frames-lost')
      log.write(source, 'framesLost', `${counted(event.count, 'frame')}; ${event.cause}`);
    if (event.event !== 'line-up' && event.event !== 'line-down') return;
    line.down = event.event === 'line-down' ? event.cause : undefined;
    log.write(source, event.event === 'line-up' ? 'lineUp' : 'lineDown', line.down ?? line.adapter.info.description);
    this.tellLinkOfLine();
  }

  private tellLinkOfLine(): void {
    this.driver?.run((link, nowMs) => link.handleLine(this.lines[0]!.down === undefined, nowMs));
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
