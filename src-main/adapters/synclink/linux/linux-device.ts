// A SyncLink under synclink_gt (PCI) or synclink_usb.
import { realpathSync } from 'node:fs';
import { basename } from 'node:path';
import type { LineFrame, Signals } from '../../../../src-shared/frame/record.ts';
import { type Device, type Loss, READ_BUFFER_BYTES, signalsIn, sleepThread } from '../device.ts';
import { IDLE_MODES, INTERFACES, encodeParams } from '../params.ts';
import type { IdlePattern, PortPlan } from '../port-plan.ts';
import { COUNTER_NAMES, LINUX, type Libc, MGSL_INTERFACE_TERM_OFF, PARAMS } from './abi.ts';
import { type Counters, LossCounter } from './loss-counter.ts';
import { TrailerReader } from './trailer.ts';
import { Tty } from './tty.ts';

const SIGNAL_BITS = {
  rts: LINUX.TIOCM_RTS,
  cts: LINUX.TIOCM_CTS,
  dcd: LINUX.TIOCM_CAR,
  dsr: LINUX.TIOCM_DSR,
  dtr: LINUX.TIOCM_DTR,
  ri: LINUX.TIOCM_RNG,
};
/** The upper half of the word that turns the receiver on or off. HDLC needs 256, and another program may have left less. */
const FILL_LEVEL = 256 << 16;
/** Over USB, reading the signals takes a round trip. So it is done when the driver counts a change, and this often. */
const SIGNAL_REFRESH_MS = 250;

export class LinuxDevice implements Device {
  private readonly tty: Tty;
  private readonly isPci: boolean;
  private readonly buffer = new Uint8Array(READ_BUFFER_BYTES);
  private readonly counterWords = new Uint32Array(COUNTER_NAMES.length);
  private trailer!: TrailerReader;
  private lossCounter!: LossCounter;
  private countersAtWrite!: Counters;
  private lastSignals?: { signals: Signals; changes: number; readMs: number };

  constructor(libc: Libc, path: string) {
    this.isPci = isPciPort(path);
    this.tty = new Tty(libc, path);
  }

  configure(plan: PortPlan): number {
    const { tty, isPci } = this;
    // The kernel's own PCI driver always samples by 16.
    const dialect = { layout: PARAMS, keepBadFrames: LINUX.HDLC_CRC_RETURN_EX, samplesBy8: !isPci };
    const { params, rateBps } = encodeParams(plan, dialect);
    const options =
      (plan.rtsEnablesOutputs ? LINUX.MGSL_INTERFACE_RTS_EN : 0) | (plan.terminated ? 0 : MGSL_INTERFACE_TERM_OFF);
    tty.ioctl('MGSL_IOCSIF', INTERFACES[plan.electrical] | options);
    tty.ioctl('MGSL_IOCSPARAMS', params);
    // Whatever came in under the settings before would be misread.
    tty.ioctl('MGSL_IOCRXENABLE', FILL_LEVEL);
    tty.ioctl('TCFLSH', LINUX.TCIFLUSH);
    this.trailer = new TrailerReader(plan.softwareFcs ? false : isPci || undefined);
    this.lossCounter = new LossCounter(this.counters());
    this.enableReceiver(true);
    return rateBps;
  }

  wait(ms: number): void {
    if (ms < 1) sleepThread(ms);
    else this.tty.waitForFrame(ms);
  }

  read(): LineFrame | undefined {
    const length = this.tty.read(this.buffer);
    if (length === undefined) return undefined;
    this.lossCounter.frameRead();
    return this.trailer.frameOf(this.buffer.slice(0, length));
  }

  losses(nowMs: number): Loss[] {
    return this.lossCounter.update(this.counters(), nowMs);
  }

  signals(nowMs: number): Signals {
    const { cts, dsr, rng, dcd } = this.counters();
    const changes = cts + dsr + rng + dcd;
    const last = this.lastSignals;
    if (last?.changes === changes && nowMs - last.readMs < SIGNAL_REFRESH_MS) return last.signals;
    const word = new Int32Array(1);
    this.tty.ioctl('TIOCMGET', word);
    this.lastSignals = { signals: signalsIn(word[0]!, SIGNAL_BITS), changes, readMs: nowMs };
    return this.lastSignals.signals;
  }

  setOutputs(dtr: boolean, rts: boolean): void {
    this.tty.ioctl('TIOCMSET', Int32Array.of((dtr ? SIGNAL_BITS.dtr : 0) | (rts ? SIGNAL_BITS.rts : 0)));
    this.lastSignals = undefined;
  }

  setIdle(pattern: IdlePattern): void {
    this.tty.ioctl('MGSL_IOCSTXIDLE', IDLE_MODES[pattern]);
  }

  enableReceiver(on: boolean): void {
    this.tty.ioctl('MGSL_IOCRXENABLE', Number(on));
  }

  enableTransmitter(on: boolean): void {
    if (!on) this.tty.ioctl('TCFLSH', LINUX.TCOFLUSH);
    this.tty.ioctl('MGSL_IOCTXENABLE', Number(on));
  }

  write(bytes: Uint8Array): boolean {
    this.countersAtWrite = this.counters();
    return this.tty.write(bytes) === bytes.length;
  }

  /** TIOCOUTQ would not do: over USB it leaves out the 4,096 bytes that the adapter itself holds. */
  progress(): ReturnType<Device['progress']> {
    const [before, now] = [this.countersAtWrite, this.counters()];
    if (now.txunder !== before.txunder) return 'underrun';
    if (now.txok !== before.txok) return 'left';
    return now.txtimeout === before.txtimeout ? 'leaving' : 'given-up';
  }

  close(): void {
    this.tty.close();
  }

  private counters(): Counters {
    this.tty.ioctl('MGSL_IOCGSTATS', this.counterWords);
    const counters = {} as Counters;
    COUNTER_NAMES.forEach((name, index) => (counters[name] = this.counterWords[index]!));
    return counters;
  }
}

function isPciPort(path: string): boolean {
  try {
    return basename(realpathSync(path)).startsWith('ttySLG');
  } catch {
    // Opening it will say why.
    return false;
  }
}
