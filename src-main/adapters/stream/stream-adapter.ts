// A transport and a framing as an adapter, which connects again for as long as it is open.
import { sleep } from '../../../src-shared/base/clock.ts';
import { messageOf } from '../../../src-shared/base/user-error.ts';
import type { Adapter, AdapterInfo, AdapterListener, AdapterSetup, Transmission } from '../adapter.ts';
import { checkTransmission } from '../check-transmission.ts';
import { FramedConnection } from './framed-connection.ts';
import { type FramingSetup, createFramingSetup } from './framing-setup.ts';
import type { StreamOptions } from './options.ts';
import type { Connection, Transport } from './transport.ts';

export class StreamAdapter implements Adapter {
  info: AdapterInfo;
  private readonly framingSetup: FramingSetup;
  private readonly stop = new AbortController();
  private current?: FramedConnection;
  private running: Promise<unknown> = Promise.resolve();
  private downCause?: string;

  constructor(
    private readonly transport: Transport,
    private readonly setup: AdapterSetup,
    options: StreamOptions & { kind: string },
  ) {
    this.framingSetup = createFramingSetup(options, setup);
    this.info = this.describe();
  }

  open(listener: AdapterListener): Promise<void> {
    const opening = this.transport.open().then(() => void (this.info = this.describe()));
    // A failure to open goes to the caller alone.
    this.running = opening.then(
      () => this.run(listener),
      () => undefined,
    );
    return opening;
  }

  send(transmission: Transmission): void {
    checkTransmission(transmission, this.setup, this.info);
    this.current?.send(transmission.frames);
  }

  /** Bytes that the system has taken cannot be called back, so the connection goes with them. */
  cancelSend(): void {
    if (this.current?.isSending) this.current.end('the far end has stopped taking data');
  }

  async close(): Promise<void> {
    this.stop.abort();
    this.current?.end('closed');
    await this.running;
    await this.transport.close();
  }

  private describe(): AdapterInfo {
    const { framing, direction, farRateBps } = this.framingSetup;
    const { description, rateBps = farRateBps } = this.transport;
    const { label, startStop, canSend, maxSendBytes } = framing;
    const line = [rateBps, label].join(' ').trim();
    return {
      description: `${description} · ${line}`,
      emulated: false,
      rateBps,
      startStop,
      direction,
      canSend,
      maxSendBytes,
    };
  }

  private async run(listener: AdapterListener): Promise<void> {
    const { signal } = this.stop;
    // Lets the caller of `open` carry on before the first event.
    await new Promise(setImmediate);
    while (!signal.aborted) {
      await this.transport.connect(signal).then(
        (connection) => this.serve(connection, listener),
        (error) => this.reportDown(messageOf(error), listener),
      );
      await sleep(this.setup.clockSource, this.transport.retryMs, signal);
    }
  }

  private async serve(connection: Connection, listener: AdapterListener): Promise<void> {
    if (!this.stop.signal.aborted) {
      const framed = (this.current = new FramedConnection(connection, this.framingSetup, listener));
      framed.start(() => {
        this.downCause = undefined;
        listener.event({ event: 'line-up' });
      });
      const cause = await framed.ended;
      this.current = undefined;
      if (!this.stop.signal.aborted) framed.flush();
      this.reportDown(cause, listener);
    }
    await connection.close();
  }

  /** Each new cause is told once, however often connecting fails for it. */
  private reportDown(cause: string, listener: AdapterListener): void {
    if (this.stop.signal.aborted || cause === this.downCause) return;
    this.downCause = cause;
    listener.event({ event: 'line-down', cause });
  }
}
