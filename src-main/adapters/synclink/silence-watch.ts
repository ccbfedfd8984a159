// No driver tells whether a receive clock is there. What shows is that a port which only listens or answers hears nothing.
import type { CancelTimer, Clock } from '../../../src-shared/base/clock.ts';
import type { LineEvent } from '../../../src-shared/frame/record.ts';
import type { PortPlan } from './port-plan.ts';

const SILENCE_MS = 10_000;

const CLOCK_ADVICE = {
  rxc: 'the receive clock on RxC',
  txc: 'the receive clock on TxC',
  internal: 'that the far end takes its clock from AUXCLK',
  recovered: 'the rate',
};

/** Calls the line down until its first frame, if that is long in coming. A line that falls silent later is just idle. */
export class SilenceWatch {
  private cancelTimer?: CancelTimer;
  private hasComplained = false;
  private isSatisfied = false;

  constructor(
    private readonly clock: Clock,
    private readonly plan: PortPlan,
    private readonly emit: (event: LineEvent, timeMs?: number) => void,
  ) {}

  start(): void {
    this.stop();
    if (this.isSatisfied) return;
    this.cancelTimer = this.clock.after(SILENCE_MS, () => {
      this.hasComplained = true;
      const checks = `${CLOCK_ADVICE[this.plan.receiveClock]}, the data on RxD, interface= and encoding=`;
      this.emit({ event: 'line-down', cause: `it has heard nothing yet. If the line is in use, check ${checks}` });
    });
  }

  stop(): void {
    this.cancelTimer?.();
    this.hasComplained = false;
  }

  sawTraffic(timeMs?: number): void {
    if (this.isSatisfied) return;
    const { hasComplained } = this;
    this.isSatisfied = true;
    this.stop();
    if (hasComplained) this.emit({ event: 'line-up' }, timeMs);
  }
}
