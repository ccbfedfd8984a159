// The messages of the soak, sent and received through the library as a user's program would.
import { setTimeout as sleep } from 'node:timers/promises';
import { parseHex } from '../../src-shared/base/hex.ts';
import type { Mux } from '../../src-main/library/contract.ts';
import { type Commands, type Running, until } from '../live/commands.ts';
import type { Ledger } from './ledger.ts';

/** As large as the largest window. */
const UNCOMPLETED_MESSAGES = 32;
/** A terminal that is down refuses each message at once. */
const PAUSE_AFTER_FAILURE_MS = 500;

export async function keepSending(mux: Mux, ledger: Ledger, stop: AbortSignal): Promise<void> {
  async function sendInTurn(): Promise<void> {
    while (!stop.aborted) {
      if (!(await ledger.sendNext((data) => mux.send(ledger.from, data)))) await sleep(PAUSE_AFTER_FAILURE_MS);
    }
  }
  await Promise.all(Array.from({ length: UNCOMPLETED_MESSAGES }, sendInTurn));
}

/** Resolves once it is the receiver, and goes on until the mux is closed. */
export async function startReceiving(mux: Mux, ledger: Ledger, onError: (error: unknown) => void): Promise<void> {
  const deliveries = await mux.receive(ledger.to);
  async function read(): Promise<void> {
    for await (const delivery of deliveries) if (delivery.kind === 'message') ledger.arrived(delivery.data);
  }
  read().catch(onError);
}

/** A zterm that lists one terminal's messages, and whose output nobody reads until `resume`. */
export class StalledConsole {
  private listing = '';

  private constructor(
    private readonly zterm: Running,
    private readonly ledger: Ledger,
  ) {
    zterm.child.stdout!.on('data', (text: string) => this.read(text)).pause();
  }

  static async start(commands: Commands, ledger: Ledger): Promise<StalledConsole> {
    const zterm = commands.type('zterm', `rc ${ledger.to}`, 'rx li');
    await zterm.shows(/> ?rx/);
    return new StalledConsole(zterm, ledger);
  }

  /** Returns once it has listed a message that was sent after all those that had piled up. */
  async resume(): Promise<void> {
    const { sent } = this.ledger.totals;
    this.zterm.child.stdout!.resume();
    await until('the stalled console to catch up', () => this.ledger.lastArrived >= sent);
  }

  async close(): Promise<void> {
    await this.zterm.interrupt();
  }

  private read(text: string): void {
    this.listing += text;
    let end = 0;
    for (const match of this.listing.matchAll(/message of ([\d,]+) bytes.*\n.*? 0000 ((?:\w\w ){12})/g)) {
      this.ledger.arrived(parseHex(match[2]!), Number(match[1]!.replace(',', '')));
      end = match.index + match[0].length;
    }
    this.listing = this.listing.slice(end);
  }
}
