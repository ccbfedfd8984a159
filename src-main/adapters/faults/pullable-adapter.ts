// A cable pull that the far end really sees: the device is closed, so its signals drop or its connection ends.
import { type Clock, sleep } from '../../../src-shared/base/clock.ts';
import { messageOf } from '../../../src-shared/base/user-error.ts';
import type { Adapter, AdapterInfo, AdapterListener, Transmission } from '../adapter.ts';

const PULLED = 'injected: cable pull';
const RETRY_MS = 1000;

export class PullableAdapter implements Adapter {
  private current: Adapter;
  private listener?: AdapterListener;
  /** Aborts when the cable comes out, or the adapter is closed. */
  private plugged = new AbortController();
  /** Opening and closing run one at a time. */
  private changes: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly create: () => Adapter,
    private readonly clock: Clock,
  ) {
    this.current = create();
  }

  get info(): AdapterInfo {
    return this.current.info;
  }

  get setLoopback(): Adapter['setLoopback'] {
    return this.current.setLoopback?.bind(this.current);
  }

  open(listener: AdapterListener): Promise<void> {
    this.listener = listener;
    return this.current.open(whileLive(listener, this.plugged.signal));
  }

  send(transmission: Transmission): void {
    this.current.send(transmission);
  }

  cancelSend(): void {
    this.current.cancelSend();
  }

  pull(): void {
    if (this.plugged.signal.aborted) return;
    this.release();
    this.listener?.event({ event: 'line-down', cause: PULLED });
  }

  plug(): void {
    if (!this.plugged.signal.aborted) return;
    const { signal } = (this.plugged = new AbortController());
    this.changes = this.changes.then(() => this.reopen(signal));
  }

  async close(): Promise<void> {
    this.listener = undefined;
    this.release();
    await this.changes;
  }

  private release(): void {
    this.plugged.abort();
    // At once, so that nothing more leaves; and again after any opening that is under way.
    const closed = this.current.close();
    this.changes = Promise.all([closed, this.changes.then(() => this.current.close())]);
  }

  private async reopen(signal: AbortSignal): Promise<void> {
    let lastCause: string | undefined;
    while (!signal.aborted && this.listener) {
      const listener = whileLive(this.listener, signal);
      try {
        this.current = this.create();
        return await this.current.open(listener);
      } catch (error) {
        if (messageOf(error) !== lastCause) listener.event({ event: 'line-down', cause: messageOf(error) });
        lastCause = messageOf(error);
        await this.current.close();
        await sleep(this.clock, RETRY_MS, signal);
      }
    }
  }
}

/** An adapter may go on reporting until its `close` has resolved. */
function whileLive(listener: AdapterListener, signal: AbortSignal): AdapterListener {
  return {
    receiving: () => signal.aborted || listener.receiving(),
    received: (frame) => signal.aborted || listener.received(frame),
    sent: (frame) => signal.aborted || listener.sent(frame),
    drained: () => signal.aborted || listener.drained(),
    goAhead: () => signal.aborted || listener.goAhead?.(),
    event: (...report) => signal.aborted || listener.event(...report),
  };
}
