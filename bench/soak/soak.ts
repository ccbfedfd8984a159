// One run of the soak: load, faults and visitors until the time is up, and then the accounts.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser } from 'playwright-core';
import { SeededRandom } from '../../src-shared/base/random.ts';
import type { Mux } from '../../src-main/library/contract.ts';
import { LOG_MESSAGES } from '../../src-main/mux/log.ts';
import { until } from '../live/commands.ts';
import type { Engine, Usage } from '../live/engine.ts';
import { Ledger, type Totals } from './ledger.ts';
import { FLOWS, PORTS, STALLED_ZLU, STEADY_FAULTS } from './line.ts';
import { judgeMemory, mebibytes } from './memory.ts';
import { StalledConsole, keepSending, startReceiving } from './traffic.ts';
import { openStalledWindow, visitByApi, visitInBrowser, visitInConsoles } from './visitors.ts';

const SAMPLE_MS = 10_000;
const FORBIDDEN_IN_LOG = (['failure', 'framesLost', 'noReceiver', 'queueOverrun', 'unread'] as const).map(
  (name): number => LOG_MESSAGES[name].number,
);

export class Soak {
  readonly problems: string[] = [];
  private readonly ledgers = FLOWS.map(({ from, to }) => new Ledger(from, to, (text) => this.problems.push(text)));
  private readonly visits = { windows: 0, consoles: 0 };
  private logPosition = 0;

  constructor(
    private readonly engine: Engine,
    private readonly mux: Mux,
    private readonly browser: Browser,
  ) {}

  async run(durationMs: number): Promise<void> {
    const { engine, mux, ledgers } = this;
    const stalled = await this.setUp();
    const [stopVisits, stopSending] = [new AbortController(), new AbortController()];
    for (const ledger of ledgers) keepSending(mux, ledger, stopSending.signal).catch(this.complain);
    const visiting = Promise.all([
      this.repeat('windows', 1, 1, stopVisits.signal, (random) => visitInBrowser(engine, this.browser, random)),
      this.repeat('windows', 1, 2, stopVisits.signal, (random) => visitByApi(engine, random)),
      this.repeat('consoles', 3, 3, stopVisits.signal, (random) => visitInConsoles(engine, random)),
    ]);
    await openStalledWindow(engine);
    const samples = await this.watch(durationMs);
    stopVisits.abort();
    await visiting;

    await engine.commands.type('zterm', 'fc').succeeds();
    await stalled.resume().catch(this.complain);
    stopSending.abort();
    await this.settle().catch(this.complain);
    await stalled.close();
    for (const ledger of ledgers) ledger.close();
    await this.checkLog();
    this.checkRecording();
    this.report(samples);
  }

  private readonly complain = (error: unknown): void => void this.problems.push(String(error));

  private async setUp(): Promise<StalledConsole> {
    const { engine, ledgers } = this;
    await engine.enableAll();
    await engine.allUp();
    const faults = PORTS.flatMap((port) => STEADY_FAULTS.map((fault) => `fi ${port} ${fault}`));
    await engine.commands.type('zterm', ...faults.map((line, index) => `${line} seed=${index + 1}`)).succeeds();
    for (const ledger of ledgers) if (ledger.to !== STALLED_ZLU) await startReceiving(this.mux, ledger, this.complain);
    return StalledConsole.start(
      engine.commands,
      ledgers.find(({ to }) => to === STALLED_ZLU)!,
    );
  }

  private async repeat(
    kind: keyof Soak['visits'],
    visitors: number,
    seed: number,
    stop: AbortSignal,
    visit: (random: SeededRandom) => Promise<void>,
  ): Promise<void> {
    const random = new SeededRandom(seed);
    while (!stop.aborted) {
      await visit(random).catch(this.complain);
      this.visits[kind] += visitors;
      await sleep(random.integer(1000, 6000));
    }
  }

  /** Returns the samples of memory from after the ring filled. */
  private async watch(durationMs: number): Promise<Usage[]> {
    const samples: Usage[] = [];
    const startMs = performance.now();
    for (let dueMs = SAMPLE_MS; dueMs <= durationMs; dueMs += SAMPLE_MS) {
      await sleep(Math.max(0, startMs + dueMs - performance.now()));
      const usage = await this.engine.usage({ collectGarbage: true });
      const { firstFrame, lastFrame } = this.engine.client.recording;
      if (firstFrame > 1) samples.push(usage);
      await this.checkLog();
      const memory = `${mebibytes(usage.liveBytes)} live, ${mebibytes(usage.rssBytes)} resident`;
      console.error(`${dueMs / 1000} s: ${this.total('sent')} messages, frames ${firstFrame}–${lastFrame}, ${memory}`);
    }
    return samples;
  }

  /** With the faults gone, every link must be up and empty, and the engine's counters must agree with the ledgers. */
  private async settle(): Promise<void> {
    const { engine, ledgers } = this;
    await until('every completion', () => this.total('acknowledged') + this.total('failed') === this.total('sent'));
    await engine.allUp();
    await until("the terminals' counters to match the ledgers", async () => {
      const terminals = new Map((await this.mux.terminals()).map((terminal) => [terminal.zlu, terminal]));
      return ledgers.every(
        ({ from, to, totals }) =>
          terminals.get(from)!.sent === totals.acknowledged && terminals.get(to)!.received === totals.arrived,
      );
    });
  }

  private async checkLog(): Promise<void> {
    const { entries, next } = await this.engine.client.api.live.log(this.logPosition);
    this.logPosition = next;
    for (const { number, source, text } of entries) {
      if (FORBIDDEN_IN_LOG.includes(number)) this.problems.push(`the log says: ${source}: ${text}`);
    }
  }

  private checkRecording(): void {
    const { client, commands } = this.engine;
    const { lostCount, limitBytes } = client.recording;
    const folder = join(commands.home, 'recordings');
    const bytes = readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
    console.log(`${client.recording.lastFrame} frames were recorded, and the ring holds ${mebibytes(bytes)}`);
    if (!client.state.live.recording?.active) this.problems.push('the recording has stopped');
    if (lostCount > 0) this.problems.push(`the recording lost ${lostCount} frames`);
    // Each file ends with the frame that fills it.
    if (bytes > 1.01 * limitBytes!) this.problems.push(`the ring is past its limit of ${mebibytes(limitBytes!)}`);
  }

  private report(samples: Usage[]): void {
    const { visits } = this;
    const recoveries = this.engine.client.mux.terminals.reduce((sum, { errors }) => sum + errors, 0);
    const fates = `${this.total('acknowledged')} acknowledged and ${this.total('failed')} reported as failed`;
    console.log(`${this.total('sent')} messages were sent: ${fates}. ${this.total('arrived')} arrived`);
    console.log(
      `The stations counted ${recoveries} errors. ${visits.windows} windows and ${visits.consoles} consoles came and went`,
    );
    for (const { text, grew } of judgeMemory(samples)) {
      if (grew) this.problems.push(text);
      else console.log(text);
    }
  }

  private total(count: keyof Totals): number {
    return this.ledgers.reduce((sum, { totals }) => sum + totals[count], 0);
  }
}
