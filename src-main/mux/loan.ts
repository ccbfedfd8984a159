// A running port's line, as an adapter for one test. The port goes on recording every frame.
import type { CancelTimer, Clock } from '../../src-shared/base/clock.ts';
import type { LineEvent } from '../../src-shared/frame/record.ts';
import type { Adapter, AdapterInfo, AdapterListener, Transmission } from '../adapters/adapter.ts';
import type { LineUser, SharedLine } from './shared-line.ts';

/** The answer to the stations' last poll is not for the test, so a primary's line is handed over once it is quiet. */
const QUIET_MS = 250;
const LONGEST_HANDOVER_MS = 8000;

export interface Lender {
  readonly line: SharedLine;
  readonly clock: Clock;
  readonly awaitsAnswers: boolean;
  /** Why the line cannot be used just now. */
  down(): string | undefined;
  check(transmission: Transmission): void;
  /** Suspends the stations. Throws a UserError if the line is already lent. */
  take(loan: Loan): void;
  giveBack(): void;
}

export class Loan implements Adapter {
  private listener: AdapterListener | undefined;
  private isHandedOver = false;
  private isLooped = false;
  private lastBusyMs = 0;
  private cancelTimer: CancelTimer | undefined;
  private readonly user: LineUser = {
    receiving: () => (this.isHandedOver ? this.listener?.receiving() : this.noteBusy()),
    received: (frame) => (this.isHandedOver ? this.listener?.received(frame) : this.noteBusy()),
    sent: (frame) => this.listener?.sent(frame),
    drained: () => this.listener?.drained(),
    event: (event) => this.handleEvent(event),
  };

  constructor(
    readonly purpose: string,
    private readonly lender: Lender,
  ) {}

  get info(): AdapterInfo {
    return this.lender.line.adapter().info;
  }

  get setLoopback(): Adapter['setLoopback'] {
    const adapter = this.lender.line.adapter();
    const setLoopback = adapter.setLoopback?.bind(adapter);
    return setLoopback && ((on) => setLoopback((this.isLooped = on)));
  }

  open(listener: AdapterListener): Promise<void> {
    return new Promise((resolve) => {
      this.lender.take(this);
      this.listener = listener;
      this.lender.line.users.add(this.user);
      this.noteBusy();
      this.handOverWhenQuiet(this.lastBusyMs + LONGEST_HANDOVER_MS, 0);
      resolve();
    });
  }

  send(transmission: Transmission): void {
    this.lender.check(transmission);
    if (!this.listener || this.lender.down() !== undefined) return;
    this.lender.line.send(this.user, transmission);
  }

  cancelSend(): void {
    this.lender.line.cancel(this.user);
  }

  async close(): Promise<void> {
    if (!this.end()) return;
    try {
      if (this.isLooped) await this.setLoopback?.(false);
    } finally {
      this.lender.giveBack();
    }
  }

  /** The port is going away. */
  revoke(cause: string): void {
    this.end()?.event({ event: 'line-down', cause });
  }

  private end(): AdapterListener | undefined {
    const { listener } = this;
    this.listener = undefined;
    this.cancelTimer?.();
    this.lender.line.users.delete(this.user);
    if (listener) this.lender.line.forget(this.user);
    return listener;
  }

  private noteBusy(): void {
    this.lastBusyMs = this.lender.clock.nowMs();
  }

  private handleEvent(event: LineEvent): void {
    if (this.isHandedOver) this.listener?.event(event);
  }

  private handOverWhenQuiet(latestMs: number, delayMs: number): void {
    const { clock, line, awaitsAnswers } = this.lender;
    this.cancelTimer = clock.after(delayMs, () => {
      if (line.isSending) this.noteBusy();
      const isBusy = line.isSending || (awaitsAnswers && clock.nowMs() < this.lastBusyMs + QUIET_MS);
      if (isBusy && clock.nowMs() < latestMs) return this.handOverWhenQuiet(latestMs, QUIET_MS / 10);
      line.cancel(this.user);
      this.isHandedOver = true;
      const cause = this.lender.down();
      this.listener?.event(cause === undefined ? { event: 'line-up' } : { event: 'line-down', cause });
    });
  }
}
