// Plays both ends of one drop, and gives way to the user: it rests while either terminal is not up or has another
// receiver, and ends for good once either has become another station or has moved, perhaps to a real line.
import { sameBytes } from '../../../src-shared/base/bytes.ts';
import type { TerminalConfig } from '../../../src-shared/config/model.ts';
import type { Delivery, Mux, Program } from '../contract.ts';
import type { Step } from './script.ts';

const REST_MS = 250;
/** A message that takes longer is taken as lost. */
const PATIENCE_MS = 40_000;

export class Conversation {
  private readonly program: Program;

  constructor(
    private readonly mux: Mux,
    private readonly ends: Record<Step['from'], TerminalConfig>,
    private readonly newScript: () => Iterable<Step>,
  ) {
    this.program = mux.openProgram();
  }

  async run(): Promise<void> {
    while (this.isStillOurs()) {
      if (this.claimEnds()) await this.play();
      await this.listen(REST_MS);
    }
    this.program.close();
  }

  /** Returns when the session is broken, so that it starts again from ACTPU as a real host's would. */
  private async play(): Promise<void> {
    for (const { from, pauseMs, data } of this.newScript()) {
      if (pauseMs > 0 && (await this.listen(pauseMs)) === 'broken') return;
      if (!this.isStillOurs() || !this.claimEnds()) return;
      void this.program.send(this.ends[from].zlu, data, { mode: 1 });
      if ((await this.listen(PATIENCE_MS, data)) !== 'heard') return;
    }
  }

  /** Reads for a time, or until the awaited message, a status or a failure. Messages that the user sent are let go. */
  private async listen(durationMs: number, awaited?: Uint8Array): Promise<'heard' | 'broken' | 'quiet'> {
    const timeout = new AbortController();
    const cancel = this.mux.clock.after(durationMs, () => timeout.abort());
    let delivery: Delivery | undefined;
    do delivery = await this.program.read(timeout.signal);
    while (delivery?.kind === 'message' && !(awaited && sameBytes(delivery.data, awaited)));
    cancel();
    if (!delivery) return 'quiet';
    return delivery.kind === 'message' ? 'heard' : 'broken';
  }

  private isStillOurs(): boolean {
    const { ports, terminals } = this.mux.config;
    const isOurs = (end: TerminalConfig): boolean =>
      terminals.some((terminal) => isSameStation(terminal, end)) &&
      ports.some(({ name, lines }) => name === end.port && lines.length === 0);
    return !this.mux.closing.aborted && Object.values(this.ends).every(isOurs);
  }

  /** Takes back an end that has no receiver, and says whether both are ready. */
  private claimEnds(): boolean {
    const zlus = Object.values(this.ends).map(({ zlu }) => zlu);
    const ends = this.mux.snapshot().terminals.filter(({ config }) => zlus.includes(config.zlu));
    for (const { config, receiver } of ends) if (receiver === undefined) this.program.receiveFrom(config.zlu);
    return ends.every(
      ({ state, receiver = this.program.zlu }) => state.startsWith('Up') && receiver === this.program.zlu,
    );
  }
}

/** Its timers and options may differ, so that the user can try them on the demo's traffic. */
function isSameStation(one: TerminalConfig, other: TerminalConfig): boolean {
  const identity = ({ zlu, port, station }: TerminalConfig): string =>
    [zlu, port, station.role, station.address].join();
  return identity(one) === identity(other);
}
