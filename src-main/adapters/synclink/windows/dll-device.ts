// A SyncLink under mghdlc.dll. The DLL is put in its polled mode, so that one thread can both read and send.
import { UserError } from '../../../../src-shared/base/user-error.ts';
import { type LineFrame, type Signals, frameWithFcs } from '../../../../src-shared/frame/record.ts';
import { type Device, LOSS_CAUSES, type Loss, READ_BUFFER_BYTES, signalsIn, sleepThread } from '../device.ts';
import { IDLE_MODES, INTERFACES, encodeParams } from '../params.ts';
import type { IdlePattern, PortPlan } from '../port-plan.ts';
import { type Dll, PARAMS, WINDOWS } from './dll.ts';

const DIALECT = {
  layout: PARAMS,
  keepBadFrames: WINDOWS.HDLC_CRC_RETURN_CRCERR_FRAME | WINDOWS.HDLC_CRC_RETURN_CRC,
  samplesBy8: true,
};
const SIGNAL_BITS = {
  rts: WINDOWS.SerialSignal_RTS,
  cts: WINDOWS.SerialSignal_CTS,
  dcd: WINDOWS.SerialSignal_DCD,
  dsr: WINDOWS.SerialSignal_DSR,
  dtr: WINDOWS.SerialSignal_DTR,
  ri: WINDOWS.SerialSignal_RI,
};
/** Any other status without data means that nothing is waiting. */
const LOSSES: Record<number, Loss> = {
  [WINDOWS.RxStatus_CrcError]: { event: 'frames-discarded', count: 1, cause: 'bad-fcs' },
  [WINDOWS.RxStatus_ShortFrame]: { event: 'frames-discarded', count: 1, cause: 'short-or-aborted' },
  [WINDOWS.RxStatus_Abort]: { event: 'frames-discarded', count: 1, cause: 'aborted' },
  [WINDOWS.RxStatus_FifoOverrun]: { event: 'frames-lost', count: 1, cause: LOSS_CAUSES.overrun },
  [WINDOWS.RxStatus_BufferOverrun]: { event: 'frames-lost', count: 1, cause: LOSS_CAUSES.overrun },
  [WINDOWS.RxStatus_BufferTooSmall]: { event: 'frames-lost', count: 1, cause: LOSS_CAUSES.tooLong },
};
/** Otherwise Windows ends a sleep only every 15.6 ms. */
const TIMER_PERIOD_MS = 1;

const ERRORS = [
  {
    // File not found, path not found, bad device.
    codes: [2, 3, 1200],
    advice:
      'there is no such device. Plug it in, or find its name with "zscope ports" and its driver in Device Manager',
  },
  {
    // Sharing violation, open failed, busy, device in use.
    codes: [32, 110, 170, 2404],
    advice: 'another program or port has it. Close that one',
  },
  { codes: [5], advice: 'access is denied. Close any other program that has it, or run as an administrator' },
  {
    // Invalid handle, bad command, general failure, no such device, not connected, removed.
    codes: [6, 22, 31, 433, 1167, 1617],
    advice: 'it has gone. Plug it in again',
  },
];

export class DllDevice implements Device {
  private readonly handle: unknown;
  private readonly buffer = new Uint8Array(READ_BUFFER_BYTES);
  private readonly status = new Int32Array(1);

  constructor(
    private readonly dll: Dll,
    name: string,
  ) {
    const handle = [0];
    check('MgslOpenByName', dll.MgslOpenByName(name, handle));
    this.handle = handle[0];
    dll.timeBeginPeriod(TIMER_PERIOD_MS);
  }

  configure(plan: PortPlan): number {
    const { params, rateBps } = encodeParams(plan, DIALECT);
    this.enableReceiver(false);
    this.call('MgslSetOption', WINDOWS.MGSL_OPT_RX_POLL, 1);
    this.call('MgslSetOption', WINDOWS.MGSL_OPT_TX_POLL, 1);
    this.call('MgslSetOption', WINDOWS.MGSL_OPT_RX_ERROR_MASK, 0);
    // A card that is set with jumpers, or lacks the feature, may refuse these.
    const offer = (option: number, value: number): number => this.dll.MgslSetOption(this.handle, option, value);
    offer(WINDOWS.MGSL_OPT_INTERFACE, INTERFACES[plan.electrical]);
    offer(WINDOWS.MGSL_OPT_RTS_DRIVER_CONTROL, Number(plan.rtsEnablesOutputs));
    offer(WINDOWS.MGSL_OPT_NO_TERMINATION, Number(!plan.terminated));
    offer(WINDOWS.MGSL_OPT_HALF_DUPLEX, 0);
    offer(WINDOWS.MGSL_OPT_MSB_FIRST, 0);
    offer(WINDOWS.MGSL_OPT_UNDERRUN_RETRY_LIMIT, 0);
    this.call('MgslSetParams', params);
    this.enableReceiver(true);
    return rateBps;
  }

  wait(ms: number): void {
    sleepThread(Math.min(ms, TIMER_PERIOD_MS));
  }

  read(): LineFrame | Loss | undefined {
    const { buffer, status } = this;
    status[0] = WINDOWS.RxStatus_OK;
    const length = this.dll.MgslReadWithStatus(this.handle, buffer, buffer.length, status);
    const isWhole = status[0] === WINDOWS.RxStatus_OK || status[0] === WINDOWS.RxStatus_CrcError;
    return isWhole && length > 0 ? frameWithFcs(buffer.slice(0, length)) : LOSSES[status[0]];
  }

  /** `read` has told of each in its turn. */
  losses(): Loss[] {
    return [];
  }

  /** A failed read looks like an idle line, so this is also where a lost device shows. */
  signals(): Signals {
    const word = new Uint8Array(1);
    this.call('MgslGetSerialSignals', word);
    return signalsIn(word[0]!, SIGNAL_BITS);
  }

  setOutputs(dtr: boolean, rts: boolean): void {
    this.call('MgslSetSerialSignals', (dtr ? SIGNAL_BITS.dtr : 0) | (rts ? SIGNAL_BITS.rts : 0));
  }

  setIdle(pattern: IdlePattern): void {
    this.call('MgslSetIdleMode', IDLE_MODES[pattern]);
  }

  enableReceiver(on: boolean): void {
    this.call('MgslEnableReceiver', Number(on));
  }

  enableTransmitter(on: boolean): void {
    // It may complain that there is nothing to cancel.
    if (!on) this.dll.MgslCancelTransmit(this.handle);
    this.call('MgslEnableTransmitter', Number(on));
  }

  write(bytes: Uint8Array): boolean {
    return this.dll.MgslWrite(this.handle, bytes, bytes.length) === bytes.length;
  }

  progress(): 'leaving' | 'left' {
    return this.dll.MgslWaitAllSent(this.handle) === 0 ? 'left' : 'leaving';
  }

  close(): void {
    this.dll.MgslClose(this.handle);
    this.dll.timeEndPeriod(TIMER_PERIOD_MS);
  }

  private call(name: keyof Dll, ...args: unknown[]): void {
    check(name, this.dll[name](this.handle, ...args));
  }
}

function check(name: string, code: number): void {
  if (code === 0) return;
  const advice = ERRORS.find(({ codes }) => codes.includes(code))?.advice;
  throw new UserError(advice ?? `its driver answered ${name} with Windows error ${code}. Look at it in Device Manager`);
}
