// Opening a serial device, and what to tell the user when that fails.
import type { EventEmitter } from 'node:events';
import { UserError, messageOf } from '../../../src-shared/base/user-error.ts';

/** The part of serialport's binding that we use. Its own types do not resolve from an ES module. */
interface Port {
  read(buffer: Buffer, offset: number, length: number): Promise<{ bytesRead: number }>;
  write(buffer: Buffer): Promise<void>;
  drain(): Promise<void>;
  flush(): Promise<void>;
  set(signals: { dtr: boolean; rts: boolean; lowLatency: boolean }): Promise<void>;
  get(): Promise<{ cts: boolean; dsr: boolean; dcd: boolean }>;
  getBaudRate(): Promise<{ baudRate: number }>;
  close(): Promise<void>;
  /** Linux and macOS only. */
  poller?: Poller;
}

interface Poller extends EventEmitter {
  poll(events: number): void;
}

export interface UartSettings {
  path: string;
  baudRate: number;
  parity: 'none' | 'even' | 'odd';
  stopBits: number;
}

interface PortInfo {
  path: string;
  vendorId?: string;
  productId?: string;
  manufacturer?: string;
  friendlyName?: string;
}

interface Binding {
  list(): Promise<PortInfo[]>;
  open(options: UartSettings & { hupcl: boolean }): Promise<Port>;
}

export interface SerialDevice {
  path: string;
  port: Port;
  /** The rate in force, where the system reports it, or else the one it accepted. */
  rateBps: number;
  reportsRate: boolean;
  hasSignals: boolean;
}

/** Two UARTs still understand each other when their rates differ by this much. */
const RATE_TOLERANCE = 0.02;

export const PERMISSION_ADVICE =
  'permission denied. Join the group that owns it (often: sudo usermod -aG dialout $USER), then log in again';

/** serialport gives no error codes, only each system's words. Windows calls a busy port "Access denied". */
const ADVICE: [RegExp, string][] = [
  [
    /No such (file|device)|File not found|error code 3\b/i,
    'there is no such device. Check that it is plugged in; "zscope ports" lists what is there, and any missing driver',
  ],
  [
    /Cannot lock port|busy|Access denied/i,
    'another program is using it. Close that program, or stop the zscope or zmasterd that has the port',
  ],
  [/Permission denied|not permitted/i, PERMISSION_ADVICE],
  [/Inappropriate ioctl|Is a directory/i, 'it is not a serial device'],
  [/baud rate|SetCommState/i, 'it does not take that rate. Choose another with ?baud='],
];

/** Loaded on first use, so that everything else works without the native module. */
export async function loadSerialBinding(): Promise<Binding> {
  try {
    return (await import('serialport')).SerialPort.binding as Binding;
  } catch (error) {
    const [cause] = messageOf(error).split('\n');
    throw new UserError(`serial lines need the serialport package, which did not load (${cause}). Reinstall zscope`);
  }
}

/** serialport waits only for the event last asked for, so a blocked write and a read would each cancel the other. */
function waitForBothEvents(poller: Poller): void {
  const poll = poller.poll.bind(poller);
  const awaited = (event: string, flag: number): number => (poller.listenerCount(event) > 0 ? flag : 0);
  poller.poll = (events) => poll(events | awaited('readable', 1) | awaited('writable', 2));
}

export async function openSerialDevice(uart: UartSettings, raiseDtr: boolean): Promise<SerialDevice> {
  const { path, baudRate: baud } = uart;
  const binding = await loadSerialBinding();
  // On Windows, `hupcl` is what raises DTR.
  const port = await binding.open({ ...uart, hupcl: raiseDtr }).catch((error) => {
    const message = messageOf(error);
    const advice = ADVICE.find(([pattern]) => pattern.test(message.replace(path, '')))?.[1] ?? message;
    throw new UserError(`cannot open ${path}: ${advice}`, { cause: error });
  });
  if (port.poller) waitForBothEvents(port.poller);
  // macOS cannot report the rate, and a pseudo-terminal has no signals.
  const [rate, signals] = await Promise.allSettled([port.getBaudRate(), port.get()]);
  const rateBps = rate.status === 'fulfilled' ? rate.value.baudRate : baud;
  if (Math.abs(rateBps - baud) > baud * RATE_TOLERANCE) {
    await port.close();
    throw new UserError(`${path} cannot run at ${baud} bit/s: it set ${rateBps}. Choose another rate with ?baud=`);
  }
  return { path, port, rateBps, reportsRate: rate.status === 'fulfilled', hasSignals: signals.status === 'fulfilled' };
}
