// The set of ports and programs, and changes to it.
import { setMaxListeners } from 'node:events';
import type { Clock } from '../../src-shared/base/clock.ts';
import { counted } from '../../src-shared/base/text.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import type { MuxConfig, PortConfig, TerminalConfig } from '../../src-shared/config/model.ts';
import type { MuxSnapshot, TerminalRequest } from '../../src-shared/status/snapshot.ts';
import { checkPort, shareDevice } from './check-port.ts';
import type { Mux, Program } from './contract.ts';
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
  }

  snapshot(): MuxSnapshot {
    const ports = this.config.ports.map(({ name }) => this.ports.get(name)!);
    const terminals = ports.flatMap((port) => [...port.terminals.values()].map((t) => t.snapshot(port.terminalState)));
    return {
      systemName: this.config.systemName,
      ports: ports.map((port) => port.snapshot()),
      terminals: terminals.sort((a, b) => a.config.zlu - b.config.zlu),
    };
  }

  request(zlu: number, request: TerminalRequest): void {
    this.refuseIfClosed();
    this.terminal(zlu).request(request);
  }

  resetCounters(zlu: number): void {
    this.terminal(zlu).resetCounters();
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
      await this.replace(config.name, port);
    });
  }

  removePort(name: string): Promise<void> {
    return this.change(async () => {
      if (!this.ports.has(name)) throw new UserError(`port ${name} is not in use`);
      await this.replace(name, undefined);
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

  private add(port: Port): void {
    this.ports.set(port.config.name, port);
    port.start();
    for (const terminal of port.terminals.values()) {
      this.terminals.set(terminal.config.zlu, terminal);
      terminal.receiverChanged();
    }
  }

  /** The swap is made in one step, so that no send can reach a terminal that has closed. */
  private async replace(name: string, port: Port | undefined): Promise<void> {
    const old = this.ports.get(name);
    const oldZlus = old?.terminalConfigs.map(({ zlu }) => zlu) ?? [];
    const closed = old?.close();
    this.ports.delete(name);
    for (const zlu of oldZlus) this.terminals.delete(zlu);
    if (port) this.add(port);
    for (const zlu of oldZlus) if (!this.terminals.has(zlu)) this.context.receivers.delete(zlu);
    this.config = {
      ...this.config,
      ports: [...this.ports.values()].map(({ config }) => config).sort((a, b) => byName.compare(a.name, b.name)),
      terminals: [...this.terminals.values()].map(({ config }) => config).sort((a, b) => a.zlu - b.zlu),
    };
    await closed;
  }
}
