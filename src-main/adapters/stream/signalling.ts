// Release 4 of the 3705 emulator makes two connections for a line: the first for data, the second for RTS and CTS.
import type { Clock } from '../../../src-shared/base/clock.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import type { Connection, ConnectionListener, Transport } from './transport.ts';

const CTS = 0x80;
const RTS = 0x08;
const SECOND_CONNECTION_MS = 5000;
const MOST_EARLY_READS = 16;
const NO_SECOND_CONNECTION = 'the second connection, for signals, was not made. For release 5, leave out signals=true';

export class SignallingTransport implements Transport {
  readonly retryMs: number;

  /** The end that listens stands for the 3705, and the end that connects for a controller. */
  constructor(
    private readonly inner: Transport,
    private readonly listens: boolean,
    private readonly clock: Clock,
  ) {
    this.retryMs = inner.retryMs;
  }

  get description(): string {
    return `${this.inner.description} with signals`;
  }

  open(): Promise<void> {
    return this.inner.open();
  }

  async connect(stop: AbortSignal): Promise<Connection> {
    const data = await this.inner.connect(stop);
    const patience = new AbortController();
    const giveUp = (): void => patience.abort();
    const early: Uint8Array[] = [];
    // Read from the start, because a connection that had gone unnoticed would be paired with the next peer's first.
    const relay: ConnectionListener = {
      data: (bytes) => early.push(new Uint8Array(bytes)) > MOST_EARLY_READS && giveUp(),
      signals: () => undefined,
      lost: giveUp,
    };
    data.start(relay);
    const signals = await this.connectAgain(stop, patience).catch(async (error: unknown) => {
      await data.close();
      throw error;
    });
    return {
      ...data,
      start: (listener) => {
        Object.assign(relay, listener);
        this.exchangeSignals(signals, listener);
        // After the caller has announced the line.
        queueMicrotask(() => early.splice(0).forEach((bytes) => listener.data(bytes)));
        if (patience.signal.aborted) listener.lost(NO_SECOND_CONNECTION);
      },
      close: () => signals.close().then(() => data.close()),
    };
  }

  close(): Promise<void> {
    return this.inner.close();
  }

  private async connectAgain(stop: AbortSignal, patience: AbortController): Promise<Connection> {
    const giveUp = (): void => patience.abort();
    const cancelTimer = this.clock.after(SECOND_CONNECTION_MS, giveUp);
    if (stop.aborted) giveUp();
    stop.addEventListener('abort', giveUp);
    try {
      return await this.inner.connect(patience.signal);
    } catch (error) {
      throw patience.signal.aborted ? new UserError(NO_SECOND_CONNECTION) : error;
    } finally {
      cancelTimer();
      stop.removeEventListener('abort', giveUp);
    }
  }

  private exchangeSignals(connection: Connection, listener: ConnectionListener): void {
    let isWriting = false;
    const say = (levels: number): void => {
      if (isWriting) return;
      isWriting = true;
      // A failure is also reported as `lost`.
      connection.write(Uint8Array.of(levels), true).then(
        () => (isWriting = false),
        () => undefined,
      );
    };
    connection.start({
      ...listener,
      data: (bytes) => {
        const levels = bytes.at(-1)!;
        const asks = (levels & RTS) !== 0;
        // Each RTS gets its answer, repeated or not: the 3705 overlooks an answer until a second one waits behind it.
        if (asks) say(CTS);
        listener.signals(this.listens ? { rts: true, cts: (levels & CTS) !== 0 } : { rts: asks, cts: asks });
      },
    });
    if (this.listens) say(RTS);
  }
}
