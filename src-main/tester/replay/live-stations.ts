// A mux of one port on the replay's line, with a station for each address. A station's ZLU is its address.
import { hexByte } from '../../../src-shared/base/hex.ts';
import { formatDuration } from '../../../src-shared/base/text.ts';
import { Waiters } from '../../../src-shared/base/waiters.ts';
import { type StationSettings, muxConfig, portConfig } from '../../../src-shared/config/model.ts';
import { type StatusName, describeStatus } from '../../../src-shared/status/codes.ts';
import type { Adapter } from '../../adapters/adapter.ts';
import type { Mux, Program } from '../../mux/contract.ts';
import { startMux } from '../../mux/start-mux.ts';
import { LineLostError, UP_WITHIN_MS } from '../test-line.ts';
import { ToolProblem } from '../tool-run.ts';
import type { Replaying } from './replaying.ts';

const PORT = '0:0';
/** Answers to the last message are collected until the far end has been quiet this long, or for so long in all. */
const LINGER = { quietMs: 500, mostMs: 10_000 };

export class LiveStations {
  private readonly program: Program;
  private readonly reading: Promise<void>;
  /** The status that took a station down, by address. */
  private readonly downs = new Map<number, StatusName>();
  private lastReceivedMs = 0;

  private constructor(
    private readonly mux: Mux,
    private readonly replaying: Replaying,
    private readonly changes: Waiters,
  ) {
    this.program = mux.openProgram();
    for (const { zlu } of mux.config.terminals) this.program.receiveFrom(zlu);
    this.reading = this.read();
  }

  static async open(adapter: Adapter, stations: StationSettings[], replaying: Replaying): Promise<LiveStations> {
    const { clock, sink } = replaying.run;
    const terminals = stations.map((station) => ({ zlu: station.address, port: PORT, name: '', station }));
    const config = muxConfig({ ports: [portConfig(PORT)], terminals });
    const changes = new Waiters();
    const mux = await startMux(config, { clock, sink, adapter, onActivity: () => changes.wake() });
    return new LiveStations(mux, replaying, changes);
  }

  /** A primary tries as often as N2 allows. A secondary waits for its host however long that takes. */
  async connect(): Promise<void> {
    const { mux } = this;
    const { upWithinMs = UP_WITHIN_MS } = this.replaying.run;
    const dueMs = mux.clock.nowMs() + upWithinMs;
    const port = (): { description: string; unavailable?: string } => mux.snapshot().ports[0]!;
    await this.until(
      () => !port().unavailable,
      () => dueMs,
    );
    const { description, unavailable } = port();
    if (unavailable)
      throw new LineLostError(`${description} did not come up in ${formatDuration(upWithinMs)}: ${unavailable}`);

    for (const { zlu } of mux.config.terminals) mux.request(zlu, 'enable');
    const isPrimary = mux.config.terminals[0]!.station.role === 'primary';
    await this.until(() => {
      if (isPrimary && port().unavailable) throw new ToolProblem(`${description} went down: ${port().unavailable}`);
      for (const [address, status] of isPrimary ? this.downs : []) {
        throw new ToolProblem(`the link to ${hexByte(address)} did not come up: ${describeStatus(status)}`);
      }
      return mux.snapshot().terminals.every(({ state }) => state.startsWith('Up'));
    });
  }

  async send(address: number, data: Uint8Array): Promise<StatusName> {
    return (await this.program.send(address, data)).status;
  }

  async collectAnswers(): Promise<void> {
    const { clock } = this.mux;
    const startMs = (this.lastReceivedMs = clock.nowMs());
    await this.until(
      () => false,
      () => Math.min(this.lastReceivedMs + LINGER.quietMs, startMs + LINGER.mostMs),
    );
  }

  /** A primary sends DISC first, even after a cancel: N2 bounds the wait. */
  async close(): Promise<void> {
    const { mux } = this;
    for (const { zlu } of mux.config.terminals) mux.request(zlu, 'disable');
    const isLeaving = ({ state }: { state: string }): boolean => state !== 'Disabled' && state !== 'Unavailable';
    await this.changes.until(() => !mux.snapshot().terminals.some(isLeaving));
    await mux.close();
    await this.reading;
  }

  /** Waits for the condition or the deadline, which may move. Throws the signal's reason if the replay is cancelled. */
  private async until(isDone: () => boolean, dueMs = (): number => Infinity): Promise<void> {
    const { signal, clock } = this.replaying.run;
    for (signal?.throwIfAborted(); !isDone() && clock.nowMs() < dueMs(); signal?.throwIfAborted()) {
      await this.changes.waitAtMost(clock, Math.ceil(dueMs() - clock.nowMs()), signal);
    }
  }

  private async read(): Promise<void> {
    for (let delivery; (delivery = await this.program.read());) {
      if (delivery.kind === 'status' && delivery.down) this.downs.set(delivery.zlu, delivery.status);
      this.changes.wake();
      if (delivery.kind !== 'message') continue;
      this.replaying.counts.received++;
      this.lastReceivedMs = this.mux.clock.nowMs();
    }
  }
}
