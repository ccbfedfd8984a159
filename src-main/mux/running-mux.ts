// The set of ports and programs, and changes to it.
import { setMaxListeners } from 'node:events';
import type { Clock } from '../../src-shared/base/clock.ts';
import { counted } from '../../src-shared/base/text.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import type { MuxConfig, PortConfig, TerminalConfig } from '../../src-shared/config/model.ts';
import type { StatusName } from '../../src-shared/status/codes.ts';
import type { MuxSnapshot, TerminalRequest } from '../../src-shared/status/snapshot.ts';
import type { Replies } from '../../src-shared/tester/replies.ts';
import { checkPort, shareDevice } from './check-port.ts';
import type { Mux, PortTools, Program } from './contract.ts';
import { Port, type PortContext } from './port.ts';
import { MuxProgram } from './program.ts';
import type { Terminal } from './terminal.ts';
import type { TimeOrder } from './time-order.ts';

export interface MuxContext extends PortContext {
  sink: TimeOrder | undefined;
}

const byName = new Intl.Collator('en', { numeric: true });

export class RunningMux implements Mux {
  readonly clock: Clock;
  private readonly ports = new Map<string, Port>();
  private readonly terminals = new Map<number, Terminal>();
  private readonly programs = new Map<number, Program>();
  /** Changes to the ports run one at a time. */
  private lastChange: Promise<unknown> = Promise.resolve();
  /** The ZLU that must stay disabled while its new port opens. */
  private beingSet: number | undefined;
  private readonly closer = new AbortController();
  readonly closing = this.closer.signal;

  /** Takes ports that are open and not yet started. */
  constructor(
    public config: MuxConfig,
    ports: readonly Port[],
    private readonly context: MuxContext,
  ) {
    this.clock = context.clock;
    // Any number of consoles may wait on it.
    setMaxListeners(0, this.closing);
    const contents = `${counted(ports.length, 'port')}, ${counted(config.terminals.length, 'terminal')}`;
    context.log.write('mux', 'muxStarted', config.systemName ? `${config.systemName}; ${contents}` : contents);
    for (const port of ports) this.add(port);
    this.takeStock();
  }

  snapshot(): MuxSnapshot {
    const ports = this.config.ports.map(({ name }) => this.ports.get(name)!);
    const terminals = ports.flatMap((port) => port.terminals.map((t) => t.snapshot(port.terminalState)));
    return {
      systemName: this.config.systemName,
      ports: ports.map((port) => port.snapshot()),
      terminals: terminals.sort((a, b) => a.config.zlu - b.config.zlu),
    };
  }

  request(zlu: number, request: TerminalRequest): void {
    this.refuseIfClosed();
    if (zlu === this.beingSet) throw new UserError(`ZLU ${zlu} is being set up`);
    this.terminal(zlu).request(request);
  }

  resetCounters(zlu: number): void {
    this.terminal(zlu).resetCounters();
  }

  setReplies(zlu: number, replies: Replies | undefined, onUndelivered?: (status: StatusName) => void): void {
    this.terminal(zlu).setReplies(replies, onUndelivered);
  }

  setLoopTestData(zlu: number, data: Uint8Array): StatusName {
    return this.terminal(zlu).setLoopTestData(data);
  }

  portTools(name: string): PortTools {
    this.refuseIfClosed();
    const port = this.port(name);
    if (!port.tools) throw new UserError(`port ${name} is a monitor, which never sends or changes a frame`);
    return port.tools;
  }

  openProgram(): Program {
    this.refuseIfClosed();
    const { terminalZlus, programZlus, queueLimit } = this.config;
    if (this.programs.size >= programZlus) {
      throw new UserError(
        `no program ZLU is free (Program-ZLU is ${programZlus}): close a program, or raise the limit`,
      );
    }
    let zlu = terminalZlus + 1;
    while (this.programs.has(zlu)) zlu++;
    const program = new MuxProgram(zlu, queueLimit, {
      log: this.context.log,
      receivers: this.context.receivers,
      terminal: (terminalZlu) => this.terminal(terminalZlu),
      release: () => this.programs.delete(zlu),
    });
    this.programs.set(zlu, program);
    return program;
  }

  configurePort(config: PortConfig, terminals: readonly TerminalConfig[]): Promise<void> {
    return this.change(async () => {
      checkPort(this.config, config, terminals);
      await this.replace(config.name, await this.openPort(config, terminals));
    });
  }

  configureTerminal(terminal: TerminalConfig): Promise<void> {
    return this.change(async () => {
      const { zlu } = terminal;
      const old = this.terminal(zlu);
      if (old.isEnabled) throw new UserError(`ZLU ${zlu} must be disabled first`);
      const [from, to] = [this.port(old.config.port), this.port(terminal.port)];
      const others = (terminals: readonly TerminalConfig[]): TerminalConfig[] => terminals.filter((t) => t.zlu !== zlu);
      const joined = [...others(to.terminalConfigs), terminal];
      checkPort({ ...this.config, terminals: others(this.config.terminals) }, to.config, joined);
      if (!to.suits(joined) && joined.length > 1) {
        throw new UserError(`ZLU ${zlu} would change how port ${terminal.port} drives RTS, which its terminals share`);
      }

      this.beingSet = zlu;
      const opening = to.suits(joined) ? undefined : this.openPort(to.config, joined);
      const reopened = await Promise.resolve(opening).finally(() => (this.beingSet = undefined));
      if (from !== to) from.setTerminals(others(from.terminalConfigs));
      if (reopened) await this.replace(terminal.port, reopened);
      else {
        to.setTerminals(joined);
        this.takeStock();
      }
      if (from !== to && from.terminalConfigs.length === 0) {
        await this.replace(from.config.name, await this.openPort(from.config, []));
      }
    });
  }

  relabel({ systemName, cards }: Pick<MuxConfig, 'systemName' | 'cards'>): void {
    this.config = { ...this.config, systemName, cards };
  }

  removePort(name: string): Promise<void> {
    return this.change(async () => {
      await this.replace(this.port(name).config.name, undefined);
      this.context.log.write(`port ${name}`, 'portRemoved');
    });
  }

  async close(): Promise<void> {
    if (!this.closing.aborted) {
      this.lastChange = this.lastChange.then(() => this.closeAll());
      this.closer.abort();
    }
    await this.lastChange;
  }

  private async closeAll(): Promise<void> {
    const closed = [...this.ports.values()].map((port) => port.close());
    for (const program of this.programs.values()) program.close();
    await Promise.all(closed);
    this.context.sink?.flush();
    this.context.log.flush();
    this.context.log.write('mux', 'muxStopped');
  }

  private terminal(zlu: number): Terminal {
    const terminal = this.terminals.get(zlu);
    if (!terminal) throw new UserError(`ZLU ${zlu} is not a terminal`);
    return terminal;
  }

  private refuseIfClosed(): void {
    if (this.closing.aborted) throw new UserError('the mux has stopped');
  }

  private async change(work: () => Promise<void>): Promise<void> {
    this.refuseIfClosed();
    const done = this.lastChange.then(work);
    this.lastChange = done.catch(() => undefined);
    await done;
  }

  private port(name: string): Port {
    const port = this.ports.get(name);
    if (port) return port;
    throw new UserError(`port ${name} is not in use. The mux has ${[...this.ports.keys()].join(', ') || 'none'}`);
  }

  /** If its lines cannot be opened, the port of that name runs on. */
  private async openPort(config: PortConfig, terminals: readonly TerminalConfig[]): Promise<Port> {
    const port = new Port(config, terminals, this.context);
    const old = this.ports.get(config.name);
    const inTheWay = old && shareDevice(old.config, config) ? old : undefined;
    await inTheWay?.detach();
    try {
      await port.open();
    } catch (error) {
      await inTheWay?.reattach();
      throw error;
    }
    return port;
  }

  private add(port: Port): void {
    this.ports.set(port.config.name, port);
    port.start();
  }

  /** The swap is made in one step, so that no send can reach a terminal that has closed. */
  private async replace(name: string, port: Port | undefined): Promise<void> {
    const closed = this.ports.get(name)?.close();
    this.ports.delete(name);
    if (port) this.add(port);
    this.takeStock();
    await closed;
  }

  /** Brings the terminals, their receivers and the configuration into line with the ports. */
  private takeStock(): void {
    const ports = [...this.ports.values()];
    const terminals = ports.flatMap((port) => port.terminals);
    const added = terminals.filter((terminal) => this.terminals.get(terminal.config.zlu) !== terminal);
    this.terminals.clear();
    for (const terminal of terminals) this.terminals.set(terminal.config.zlu, terminal);
    for (const zlu of this.context.receivers.keys()) if (!this.terminals.has(zlu)) this.context.receivers.delete(zlu);
    for (const terminal of added) terminal.receiverChanged();
    this.config = {
      ...this.config,
      ports: ports.map(({ config }) => config).sort((a, b) => byName.compare(a.name, b.name)),
      terminals: terminals.map(({ config }) => config).sort((a, b) => a.zlu - b.zlu),
    };
  }
}
