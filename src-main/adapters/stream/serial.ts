// A UART or USB serial device, through serialport's binding.
import { type Clock, sleep } from '../../../src-shared/base/clock.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import type { AdapterSetup } from '../adapter.ts';
import { type StreamOptions, framingOf } from './options.ts';
import { type SerialDevice, type UartSettings, openSerialDevice } from './serial-device.ts';
import type { Connection, ConnectionListener, Transport } from './transport.ts';

const READ_BYTES = 16_384;
const SIGNAL_POLL_MS = 100;
/** A dongle's USB side ignores the rate, except that 1200 sends some boards to their boot loader. */
const DONGLE_BAUD = 115_200;

/** What zscope does with the device's outputs. */
interface Outputs {
  dtr: boolean;
  idleRts: boolean;
  /** RTS takes the other level while sending. */
  switchesRts: boolean;
}

interface Settings {
  uart: UartSettings;
  outputs: Outputs;
  /** Its pace and its signals belong to the USB side, and say nothing about the line. */
  isDongle: boolean;
  clock: Clock;
}

function outputsFor({ rts }: StreamOptions, { role, controlledRts }: AdapterSetup): Outputs {
  // Opening a port raises DTR and RTS on most systems. Left so, RTS would make an RS-485 converter jam its bus.
  if (role === 'monitor') return { dtr: rts === 'on', idleRts: rts === 'on' || rts === 'inverted', switchesRts: false };
  const use = rts ?? (controlledRts ? 'sending' : 'on');
  return { dtr: true, idleRts: use !== 'sending', switchesRts: use !== 'on' };
}

export class SerialTransport implements Transport {
  readonly retryMs = 500;
  readonly description: string;
  rateBps?: number;
  private readonly settings: Settings;
  /** What `open` opened, until it is asked for. */
  private first?: SerialConnection;

  constructor(options: StreamOptions & { path: string }, setup: AdapterSetup) {
    const { path, baud = setup.rateBps, parity = 'none', stopbits = 1 } = options;
    const isDongle = framingOf(options).dongle !== undefined;
    const format = parity === 'none' && stopbits === 1 ? '' : ` 8${parity[0]!.toUpperCase()}${stopbits}`;
    this.description = `Serial ${path}${format}`;
    this.settings = {
      uart: { path, baudRate: isDongle ? DONGLE_BAUD : baud, parity, stopBits: stopbits },
      // A dongle says nothing until DTR shows that a program is there.
      outputs: isDongle ? { dtr: true, idleRts: true, switchesRts: false } : outputsFor(options, setup),
      isDongle,
      clock: setup.clockSource,
    };
  }

  async open(): Promise<void> {
    this.first = await this.connect();
  }

  async connect(): Promise<SerialConnection> {
    const { first, settings } = this;
    this.first = undefined;
    if (first) return first;
    const device = await openSerialDevice(settings.uart, settings.outputs.dtr);
    if (!settings.isDongle) this.rateBps = device.rateBps;
    const connection = new SerialConnection(device, settings);
    await connection.setOutputs();
    return connection;
  }

  async close(): Promise<void> {
    await this.first?.close();
  }
}

class SerialConnection implements Connection {
  readonly byteMs: number;
  private readonly closing = new AbortController();
  private readonly isUart: boolean;
  private drivesSignals = false;
  private holdsLine = false;
  private isWriting = false;

  constructor(
    private readonly device: SerialDevice,
    private readonly settings: Settings,
  ) {
    const { parity, stopBits } = settings.uart;
    // Without modem signals it is a pseudo-terminal or the like, where the rate means nothing.
    this.isUart = device.hasSignals && !settings.isDongle;
    const startAndDataBits = 9;
    const bitsPerByte = startAndDataBits + (parity === 'none' ? 0 : 1) + stopBits;
    this.byteMs = this.isUart ? (bitsPerByte * 1000) / device.rateBps : 0;
  }

  /** A device that has no signals to set works without them. */
  async setOutputs(): Promise<void> {
    this.drivesSignals = await this.holdLine(false).then(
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
    const { clock, outputs } = this.settings;
    const switchesRts = outputs.switchesRts && this.drivesSignals;
    this.isWriting = true;
    try {
      if (switchesRts && !this.holdsLine) await this.holdLine(true);
      const earliestEndMs = clock.nowMs() + bytes.length * this.byteMs;
      await port.write(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
      // Many USB adapters call themselves drained too early, and a long drain would tie up one of Node's four threads.
      const leftMs = earliestEndMs - clock.nowMs();
      if (leftMs > 0) await sleep(clock, leftMs, this.closing.signal);
      if (this.isUart) await port.drain();
      if (switchesRts && last) await this.holdLine(false);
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

  private async holdLine(holds: boolean): Promise<void> {
    const { dtr, idleRts } = this.settings.outputs;
    // Low latency keeps an FTDI converter on Linux from sitting on received bytes for 16 ms. Others ignore it.
    await this.device.port.set({ dtr, rts: holds !== idleRts, lowLatency: true });
    this.holdsLine = holds;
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
    const { dtr, idleRts, switchesRts } = this.settings.outputs;
    // Controlled RTS and the CTS that follows it change with every frame, which sampling would show at random.
    const steady = !switchesRts;
    while (!this.closing.signal.aborted) {
      if (hasSignals) {
        const { cts, dsr, dcd } = await port.get();
        const outputs = this.drivesSignals && dtr && { dtr, ...(steady && { rts: idleRts }) };
        if (this.isUart) listener.signals({ dsr, dcd, ...(steady && { cts }), ...outputs });
      } else if (reportsRate) {
        await port.getBaudRate();
      }
      await sleep(this.settings.clock, SIGNAL_POLL_MS, this.closing.signal);
    }
  }

  private lossOf(error: unknown): UserError {
    return new UserError(`${this.device.path} has gone; waiting for it to be plugged in again`, { cause: error });
  }
}
