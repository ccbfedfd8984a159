// Sets a dongle up, asks it for news, and notices when it does not answer.
import type { CancelTimer, Clock } from '../../../src-shared/base/clock.ts';
import type { DongleControl } from '../../line/framings/framing.ts';

const QUERY_MS = 100;
/** Counted in queries rather than time, so that a stall of ours is not blamed on the dongle. */
const MOST_SILENT_QUERIES = 30;

export interface DongleLine {
  /** A dongle may read no commands while it sends. */
  isSending(): boolean;
  command(bytes: Uint8Array): void;
  ready(): void;
  silent(): void;
}

export class DongleWatch {
  private silentQueries = 0;
  private isReady = false;
  private isDue = false;
  private cancelTimer?: CancelTimer;

  constructor(
    readonly control: DongleControl,
    private readonly clock: Clock,
    private readonly line: DongleLine,
  ) {
    line.command(control.greeting);
    this.cancelTimer = clock.after(QUERY_MS, this.query);
  }

  handle(message: Uint8Array): void {
    this.control.handle(message);
    if (!this.control.isReady) return;
    this.silentQueries = 0;
    if (!this.isReady) this.line.ready();
    this.isReady = true;
  }

  /** For when nothing is being sent, however briefly. */
  ask(): void {
    if (!this.isDue) return;
    this.isDue = false;
    if (++this.silentQueries > MOST_SILENT_QUERIES) return this.line.silent();
    const question = this.control.query?.();
    if (question) this.line.command(question);
  }

  stop(): void {
    this.cancelTimer?.();
  }

  private readonly query = (): void => {
    this.cancelTimer = this.clock.after(QUERY_MS, this.query);
    this.isDue = true;
    if (!this.line.isSending()) this.ask();
  };
}
