// A UART or USB serial device, through serialport's binding.
import { sleep } from '../../../src-shared/base/clock.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import type { AdapterSetup } from '../adapter.ts';
import { type SerialDevice, openSerialDevice } from './serial-device.ts';
import type { Connection, ConnectionListener, Transport } from './transport.ts';

/** A start bit, eight data bits and a stop bit. */
const BITS_PER_BYTE = 10;
const READ_BYTES = 16_384;
const SIGNAL_POLL_MS = 100;

export class SerialTransport implements Transport {
  readonly retryMs = 500;
  readonly description: string;
  rateBps: number;
  /** What `open` opened, until it is asked for. */
  private first?: SerialConnection;

  constructor(
    private readonly path: string,
    private readonly baud: number,
    private readonly setup: AdapterSetup,
  ) {
    this.description = `Serial ${path}`;
    this.rateBps = baud;
  }

  async open(): Promise<void> {
    this.first = await this.connect();
  }

  async connect(): Promise<SerialConnection> {
    const { first } = this;
    this.first = undefined;
    if (first) return first;
    const device = await openSerialDevice(this.path, this.baud, this.setup.role === 'monitor');
    this.rateBps = device.rateBps;
    const connection = new SerialConnection(device, this.setup);
    await connection.raiseSignals();
    return connection;
  }

  async close(): Promise<void> {
    await this.first?.close();
  }
}

class SerialConnection implements Connection {
  readonly byteMs: number;
  private readonly closing = new AbortController();
  private drivesSignals = false;
  private rts = false;
  private isWriting = false;

  constructor(
    private readonly device: SerialDevice,
    private readonly setup: AdapterSetup,
  ) {
    // Without modem signals it is a pseudo-terminal or the like, where the rate means nothing.
    this.byteMs = device.hasSignals ? (BITS_PER_BYTE * 1000) / device.rateBps : 0;
  }

  /** A device that has no signals to set works without them. */
  async raiseSignals(): Promise<void> {
    if (this.setup.role === 'monitor') return;
    this.drivesSignals = await this.setRts(!this.setup.controlledRts).then(
      () => true,
      () => false,
    );
  }

  start(listener: ConnectionListener): void {
    void this.read(listener);
    this.watch(listener).catch((error) => listener.lost(this.lossOf(error).message));
  }

  async write(bytes: Uint8Array, last: boolean): Promise<void> {
    const { port } = this.device;
    const { clockSource, controlledRts } = this.setup;
    const switchesRts = controlledRts && this.drivesSignals;
    this.isWriting = true;
    try {
      if (switchesRts && !this.rts) await this.setRts(true);
      const earliestEndMs = clockSource.nowMs() + bytes.length * this.byteMs;
      await port.write(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
      // Many USB adapters call themselves drained too early, and a long drain would tie up one of Node's four threads.
      const leftMs = earliestEndMs - clockSource.nowMs();
      if (leftMs > 0) await sleep(clockSource, leftMs, this.closing.signal);
      await port.drain();
      if (switchesRts && last) await this.setRts(false);
    } catch (error) {
      throw this.lossOf(error);
    } finally {
      this.isWriting = false;
    }
  }

  async close(): Promise<void> {
    this.closing.abort();
    // The system would wait for unsent bytes before it closes. A device that has gone fails both calls.
    if (this.isWriting) await this.device.port.flush().catch(() => undefined);
    await this.device.port.close().catch(() => undefined);
  }

  private async setRts(rts: boolean): Promise<void> {
    await this.device.port.set({ dtr: true, rts });
    this.rts = rts;
  }

  private async read(listener: ConnectionListener): Promise<void> {
    const buffer = Buffer.alloc(READ_BYTES);
    for (;;) {
      const result = await this.device.port.read(buffer, 0, buffer.length).catch((error) => this.lossOf(error));
      if (result instanceof Error) return listener.lost(result.message);
      listener.data(buffer.subarray(0, result.bytesRead));
    }
  }

  /** Also notices a device that has hung up, on which serialport's read would try again for ever. */
  private async watch(listener: ConnectionListener): Promise<void> {
    const { port, hasSignals, reportsRate } = this.device;
    // Controlled RTS and the CTS that follows it change with every frame, which sampling would show at random.
    const steady = !this.setup.controlledRts;
    while (!this.closing.signal.aborted) {
      if (hasSignals) {
        const { cts, dsr, dcd } = await port.get();
        const outputs = this.drivesSignals && { dtr: true, ...(steady && { rts: true }) };
        listener.signals({ dsr, dcd, ...(steady && { cts }), ...outputs });
      } else if (reportsRate) {
        await port.getBaudRate();
      }
      await sleep(this.setup.clockSource, SIGNAL_POLL_MS, this.closing.signal);
    }
  }

  private lossOf(error: unknown): UserError {
    return new UserError(`${this.device.path} has gone; waiting for it to be plugged in again`, { cause: error });
  }
}
