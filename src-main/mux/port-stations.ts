// The link of one port and its terminals, as one user of the port's line.
import type { Clock } from '../../src-shared/base/clock.ts';
import type { PortConfig, TerminalConfig } from '../../src-shared/config/model.ts';
import { type LineEvent, isIntact } from '../../src-shared/frame/record.ts';
import type { SeenFrame } from '../adapters/adapter.ts';
import { createLink } from '../link/create-link.ts';
import { MAX_MESSAGE_BYTES } from './contract.ts';
import { LinkDriver } from './link-driver.ts';
import { PausableClock } from './pausable-clock.ts';
import type { LineUser, SharedLine } from './shared-line.ts';
import { Terminal, type TerminalContext } from './terminal.ts';

export interface StationsContext extends TerminalContext {
  clock: Clock;
  slowPollMs: number | undefined;
  onActivity: (() => void) | undefined;
}

export class PortStations implements LineUser {
  /** By address. */
  readonly terminals = new Map<number, Terminal>();
  private readonly clock: PausableClock;
  private readonly driver: LinkDriver;
  private isSuspended = false;

  constructor(
    port: PortConfig,
    configs: readonly TerminalConfig[],
    private readonly line: SharedLine,
    private isLineUp: boolean,
    private readonly context: StationsContext,
  ) {
    const link = createLink({
      stations: configs.map(({ station }) => station),
      idlePauseMs: port.idlePauseMs,
      rateBps: line.adapter().info.rateBps ?? port.rateBps,
      slowPollMs: context.slowPollMs,
    });
    this.clock = new PausableClock(context.clock);
    this.driver = new LinkDriver(link, this.clock, {
      transmit: ({ frames, goAhead }) => line.send(this, { frames: frames.map((bytes) => ({ bytes })), goAhead }),
      cancelTransmit: () => line.cancel(this),
      event: (event) => this.terminals.get(event.address)?.handle(event),
      ran: () => context.onActivity?.(),
    });
    for (const config of configs) this.createTerminal(config);
    line.users.add(this);
    this.tellLinkOfLine();
  }

  add(config: TerminalConfig): void {
    this.driver.run((link) => link.addStation(config.station));
    this.createTerminal(config);
  }

  /** The terminal is disabled. */
  remove({ station: { address } }: TerminalConfig): void {
    this.terminals.get(address)!.close();
    this.terminals.delete(address);
    this.driver.run((link) => link.removeStation(address));
  }

  /** The stations lose the line, but no time passes for them, so nothing times out. */
  suspend(isSuspended: boolean): void {
    this.isSuspended = isSuspended;
    this.line.forget(this);
    if (isSuspended) this.clock.pause();
    else this.clock.resume();
    this.tellLinkOfLine();
  }

  close(): void {
    this.driver.stop();
    for (const terminal of this.terminals.values()) terminal.close();
  }

  receiving(): void {
    if (!this.isSuspended) this.driver.run((link, nowMs) => link.handleReceiving(nowMs));
  }

  received(frame: SeenFrame): void {
    if (this.isSuspended) return;
    this.driver.run((link, nowMs) =>
      isIntact(frame) ? link.handleFrame(frame.bytes, nowMs) : link.handleDamagedFrame(nowMs),
    );
  }

  drained(): void {
    this.driver.run((link, nowMs) => link.handleSent(nowMs));
  }

  goAhead(): void {
    if (!this.isSuspended) this.driver.run((link, nowMs) => link.handleGoAhead(nowMs));
  }

  event({ event }: LineEvent): void {
    if (event !== 'line-up' && event !== 'line-down') return;
    this.isLineUp = event === 'line-up';
    this.tellLinkOfLine();
  }

  private tellLinkOfLine(): void {
    this.driver.run((link, nowMs) => link.handleLine(this.isLineUp && !this.isSuspended, nowMs));
  }

  private createTerminal(config: TerminalConfig): void {
    const { maxSendBytes = Infinity } = this.line.adapter().info;
    const headerBytes = config.station.modulo === 8 ? 2 : 3;
    const longestBytes = Math.min(MAX_MESSAGE_BYTES, maxSendBytes - headerBytes);
    this.terminals.set(config.station.address, new Terminal(config, this.driver, this.context, longestBytes));
  }
}
