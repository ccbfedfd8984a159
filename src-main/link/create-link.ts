import type { StationSettings } from '../../src-shared/config/model.ts';
import type { StatusName } from '../../src-shared/status/codes.ts';
import type { TerminalRequest } from '../../src-shared/status/snapshot.ts';
import type { Burst, Link, LinkEvent, LinkSettings, OutgoingMessage, StationView } from './contract.ts';
import { Fifo } from './fifo.ts';
import { LoopPrimaryPort } from './loop/primary-port.ts';
import { LoopSecondaryPort } from './loop/secondary-port.ts';
import type { Discipline, PortContext } from './port.ts';
import { PrimaryPort } from './primary-port.ts';
import { SecondaryPort } from './secondary-port.ts';
import type { Station } from './station.ts';
import { TIMERS_MS, TimerTable, worstFrameMs } from './timers.ts';

const REQUESTS: Record<TerminalRequest, (station: Station) => void> = {
  enable: (station) => station.enable(),
  disable: (station) => station.disable(),
  activate: (station) => (station.active = station.enabled),
  deactivate: (station) => (station.active = false),
};

export function createLink(settings: LinkSettings): Link {
  return new PortLink(settings);
}

const DISCIPLINES = {
  primary: { line: PrimaryPort, loop: LoopPrimaryPort },
  secondary: { line: SecondaryPort, loop: LoopSecondaryPort },
} as const;

/** What is the same for every role: the time, the events, and a transmitter that takes one burst at a time. */
class PortLink implements Link {
  private readonly timers = new TimerTable();
  /** Runs while a burst is leaving. */
  private readonly blockage = this.timers.add(() => this.blocked(({ enabled }) => enabled));
  /** A terminal that is not up goes on waiting, as it does for a peer that has yet to connect. */
  private readonly lineLoss = this.timers.add(() => this.blocked(({ up }) => up));
  private burstLimitMs = 0;
  private readonly port: PortContext;
  private readonly discipline: Discipline;

  constructor(settings: LinkSettings) {
    this.port = { settings, timers: this.timers, events: new Fifo(), lineAvailable: true };
    const { stations } = settings;
    const kinds = DISCIPLINES[stations[0]?.role ?? 'secondary'];
    this.discipline = new kinds[stations.some(({ loop }) => loop) ? 'loop' : 'line'](this.port);
    for (const station of stations) this.addStation(station);
  }

  addStation(settings: StationSettings): void {
    if (this.find(settings.address)) throw new RangeError(`the link has a station at address ${settings.address}`);
    this.discipline.roster.add(settings);
  }

  removeStation(address: number): void {
    const station = this.stationAt(address);
    if (station.enabled) throw new RangeError(`the station at address ${address} is still enabled`);
    this.discipline.roster.remove(station);
  }

  request(address: number, request: TerminalRequest, nowMs: number): void {
    this.timers.nowMs = nowMs;
    REQUESTS[request](this.stationAt(address));
    this.discipline.wake?.();
  }

  send(address: number, message: OutgoingMessage, nowMs: number): void {
    this.timers.nowMs = nowMs;
    this.stationAt(address).send(message);
    this.discipline.wake?.();
  }

  setReceiverFull(address: number, full: boolean, nowMs: number): void {
    this.timers.nowMs = nowMs;
    const station = this.stationAt(address);
    if (station.receiverFull && !full) this.discipline.wake?.();
    station.receiverFull = full;
  }

  setTestData(address: number, data: Uint8Array): StatusName {
    return this.stationAt(address).setTestData?.(data) ?? 'IO_PROT_REJ';
  }

  handleReceiving(nowMs: number): void {
    this.timers.nowMs = nowMs;
    this.heard();
    this.discipline.receiving?.();
  }

  handleFrame(bytes: Uint8Array, nowMs: number): void {
    this.timers.nowMs = nowMs;
    this.heard();
    this.discipline.frame(bytes);
  }

  handleDamagedFrame(nowMs: number): void {
    this.timers.nowMs = nowMs;
    this.discipline.damagedFrame?.();
  }

  handleSent(nowMs: number): void {
    this.timers.nowMs = nowMs;
    if (!this.blockage.running) return;
    this.blockage.stop();
    this.discipline.sent();
  }

  handleGoAhead(nowMs: number): void {
    this.timers.nowMs = nowMs;
    this.discipline.goAhead?.();
  }

  handleLine(available: boolean, nowMs: number): void {
    this.timers.nowMs = nowMs;
    if (available === this.port.lineAvailable) return;
    this.port.lineAvailable = available;
    this.blockage.stop();
    if (available) this.lineLoss.stop();
    else this.lineLoss.start(TIMERS_MS.blockage);
    this.discipline.interrupted();
    for (const station of this.discipline.roster.stations) station.lineChanged?.();
    this.discipline.wake?.();
  }

  handleTimeout(nowMs: number): boolean {
    this.timers.nowMs = nowMs;
    const blocked = this.blockage.dueMs <= nowMs;
    this.timers.expireDue();
    return blocked;
  }

  pollTransmit(nowMs: number): Burst | undefined {
    this.timers.nowMs = nowMs;
    if (this.blockage.running || !this.port.lineAvailable) return undefined;
    const burst = this.discipline.nextBurst();
    if (!burst) return undefined;
    this.burstLimitMs = TIMERS_MS.blockage;
    for (const frame of burst.frames) this.burstLimitMs += worstFrameMs(frame.length, this.port.settings.rateBps);
    this.blockage.start(this.burstLimitMs);
    return burst;
  }

  pollEvent(): LinkEvent | undefined {
    return this.port.events.shift();
  }

  nextTimeoutMs(): number | undefined {
    return this.timers.earliest()?.dueMs;
  }

  station(address: number): StationView {
    return this.stationAt(address).view();
  }

  /** A burst that waits behind the frames of other stations is not blocked. */
  private heard(): void {
    if (this.blockage.running && this.discipline.waitsForGoAhead) this.blockage.start(this.burstLimitMs);
  }

  private find(address: number): Station | undefined {
    return this.discipline.roster.stations.find((station) => station.address === address);
  }

  private stationAt(address: number): Station {
    const station = this.find(address);
    if (!station) throw new RangeError(`the link has no station at address ${address}`);
    return station;
  }

  private blocked(affects: (station: Station) => boolean): void {
    this.discipline.interrupted();
    for (const station of this.discipline.roster.stations) if (affects(station)) station.blocked();
    this.discipline.wake?.();
  }
}
