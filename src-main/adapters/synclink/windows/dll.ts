// Microgate's mghdlc.dll, as its header `Mghdlc.h` declares it. A result of 0 is success, and any other a Win32 error.
import koffi, { type KoffiFunc, type LibraryHandle } from 'koffi';
import { UserError } from '../../../../src-shared/base/user-error.ts';
import { paramsLayout } from '../params.ts';

export const PARAMS = paramsLayout('uint32');
export const PORT = koffi.struct({
  PortID: 'uint32',
  DeviceID: 'uint32',
  BusType: 'uint32',
  DeviceName: koffi.array('char', 25, 'String'),
});

export const WINDOWS = {
  MGSL_MAX_PORTS: 200,
  SYNCLINK_USB_DEVICE_ID: 0xb0,
  HDLC_CRC_RETURN_CRCERR_FRAME: 0x8000,
  HDLC_CRC_RETURN_CRC: 0x4000,
  MGSL_OPT_UNDERRUN_RETRY_LIMIT: 2,
  MGSL_OPT_INTERFACE: 6,
  MGSL_OPT_RTS_DRIVER_CONTROL: 7,
  MGSL_OPT_RX_ERROR_MASK: 8,
  MGSL_OPT_HALF_DUPLEX: 11,
  MGSL_OPT_MSB_FIRST: 12,
  MGSL_OPT_RX_POLL: 16,
  MGSL_OPT_TX_POLL: 17,
  MGSL_OPT_NO_TERMINATION: 18,
  RxStatus_OK: 0,
  RxStatus_CrcError: 1,
  RxStatus_FifoOverrun: 2,
  RxStatus_ShortFrame: 3,
  RxStatus_Abort: 4,
  RxStatus_BufferOverrun: 5,
  RxStatus_BufferTooSmall: 7,
  SerialSignal_DCD: 0x01,
  SerialSignal_RI: 0x04,
  SerialSignal_CTS: 0x10,
  SerialSignal_RTS: 0x20,
  SerialSignal_DSR: 0x40,
  SerialSignal_DTR: 0x80,
} as const;

const PROTOTYPES = {
  MgslEnumeratePorts: ['uint32', 'void *', 'uint32', 'void *'],
  MgslOpenByName: ['uint32', 'const char *', koffi.out('uintptr_t *')],
  MgslClose: ['uint32', 'uintptr_t'],
  MgslSetParams: ['uint32', 'uintptr_t', 'void *'],
  MgslSetOption: ['uint32', 'uintptr_t', 'uint32', 'uint32'],
  MgslSetIdleMode: ['uint32', 'uintptr_t', 'uint32'],
  MgslEnableReceiver: ['uint32', 'uintptr_t', 'int'],
  MgslEnableTransmitter: ['uint32', 'uintptr_t', 'int'],
  MgslCancelTransmit: ['uint32', 'uintptr_t'],
  MgslSetSerialSignals: ['uint32', 'uintptr_t', 'uint8'],
  MgslGetSerialSignals: ['uint32', 'uintptr_t', 'void *'],
  /** These two return a count of bytes. */
  MgslWrite: ['int', 'uintptr_t', 'void *', 'int'],
  MgslReadWithStatus: ['int', 'uintptr_t', 'void *', 'int', 'void *'],
  MgslWaitAllSent: ['int', 'uintptr_t'],
} as const;

type Call = KoffiFunc<(...args: unknown[]) => number>;
export type Dll = Record<keyof typeof PROTOTYPES | 'timeBeginPeriod' | 'timeEndPeriod', Call>;

/** `standIn` takes the place of both mghdlc.dll and Windows's winmm.dll. */
export function loadDll(standIn: string | undefined): Dll {
  try {
    const [mghdlc, winmm] = [koffi.load(standIn ?? 'mghdlc.dll'), koffi.load(standIn ?? 'winmm.dll')];
    const calls = Object.entries(PROTOTYPES).map(([name, [result, ...parameters]]) => [
      name,
      mghdlc.func('__stdcall', name, result, parameters),
    ]);
    return { ...(Object.fromEntries(calls) as Record<keyof typeof PROTOTYPES, Call>), ...timerCalls(winmm) };
  } catch (error) {
    const advice = "mghdlc.dll is missing or too old. Install Microgate's current SyncLink driver package for Windows";
    throw new UserError(advice, { cause: error });
  }
}

function timerCalls(winmm: LibraryHandle): Pick<Dll, 'timeBeginPeriod' | 'timeEndPeriod'> {
  const declare = (name: string): Call => winmm.func('__stdcall', name, 'uint32', ['uint32']);
  return { timeBeginPeriod: declare('timeBeginPeriod'), timeEndPeriod: declare('timeEndPeriod') };
}
