import type { CancelTimer, Clock } from '../../src-shared/base/clock.ts';
import type { Burst, Link, LinkEvent } from '../link/contract.ts';

export interface LinkOutputs {
  transmit(burst: Burst): void;
  cancelTransmit(): void;
  event(event: LinkEvent): void;
  /** After each call of the link, any of which may have changed a station. */
  ran?(): void;
}

/** Gives a link its time and its timer, and carries out whatever each call leaves it wanting. */
export class LinkDriver {
  private running = false;
  private stopped = false;
  private timerDueMs = Infinity;
  private cancelTimer: CancelTimer | undefined;

  constructor(
    readonly link: Link,
    private readonly clock: Clock,
    private readonly outputs: LinkOutputs,
  ) {}

  /** May be called again from inside an output. */
  run(action: (link: Link, nowMs: number) => void): void {
    if (this.stopped) return;
    const nowMs = this.clock.nowMs();
    action(this.link, nowMs);
    if (this.running) return;
    this.running = true;
    try {
      this.drain();
    } finally {
      this.running = false;
    }
    this.setTimer(nowMs);
    this.outputs.ran?.();
  }

  stop(): void {
    this.stopped = true;
    this.cancelTimer?.();
  }

  /** Events come first, so that a receiver that has just filled up is in the very next answer. */
  private drain(): void {
    for (;;) {
      for (let event = this.link.pollEvent(); event; event = this.link.pollEvent()) this.outputs.event(event);
      const burst = this.link.pollTransmit(this.clock.nowMs());
      if (burst) this.outputs.transmit(burst);
      const event = this.link.pollEvent();
      if (!event) return;
      this.outputs.event(event);
    }
  }

  /** Nearly every frame moves a deadline later. Leaving the timer to fire early is cheaper than setting it anew. */
  private setTimer(nowMs: number): void {
    const dueMs = this.link.nextTimeoutMs() ?? Infinity;
    if (dueMs >= this.timerDueMs) return;
    this.cancelTimer?.();
    this.timerDueMs = dueMs;
    this.cancelTimer = this.clock.after(dueMs - nowMs, () => {
      this.timerDueMs = Infinity;
      this.run((link, firedMs) => {
        if ((link.nextTimeoutMs() ?? Infinity) <= firedMs && link.handleTimeout(firedMs)) this.outputs.cancelTransmit();
      });
    });
  }
}
