// Release 4 of the 3705 emulator makes two connections for a line: the first for data, the second for RTS and CTS.
import type { Clock } from '../../../src-shared/base/clock.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import type { Connection, ConnectionListener, Transport } from './transport.ts';

const CTS = 0x80;
const RTS = 0x08;
const SECOND_CONNECTION_MS = 5000;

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
    const signals = await this.connectAgain(stop).catch(async (error: unknown) => {
      await data.close();
      throw error;
    });
    return {
      ...data,
      start: (listener) => {
        data.start(listener);
        this.exchangeSignals(signals, listener);
      },
      close: () => signals.close().then(() => data.close()),
    };
  }

  close(): Promise<void> {
    return this.inner.close();
  }

  private async connectAgain(stop: AbortSignal): Promise<Connection> {
    const patience = new AbortController();
    const giveUp = (): void => patience.abort();
    const cancelTimer = this.clock.after(stop.aborted ? 0 : SECOND_CONNECTION_MS, giveUp);
    stop.addEventListener('abort', giveUp);
    try {
      return await this.inner.connect(patience.signal);
    } catch (error) {
      if (!patience.signal.aborted) throw error;
      throw new UserError('the second connection, for signals, was not made. For release 5, leave out signals=true');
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
