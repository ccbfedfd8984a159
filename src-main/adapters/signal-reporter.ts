import { type LineEvent, SIGNAL_NAMES, type Signals } from '../../src-shared/frame/record.ts';

/** Passes on modem signals only when they have changed. */
export class SignalReporter {
  private last: Signals = {};

  constructor(private readonly emit: (event: LineEvent) => void) {}

  report(signals: Signals): void {
    if (SIGNAL_NAMES.every((name) => signals[name] === this.last[name])) return;
    this.last = signals;
    this.emit({ event: 'signals', signals });
  }
}
