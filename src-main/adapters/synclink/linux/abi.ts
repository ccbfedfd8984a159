// The Linux drivers' interface: `linux/synclink.h`, the terminal ioctls and the C library's calls.
import koffi, { type KoffiFunc } from 'koffi';
import { paramsLayout } from '../params.ts';

export const PARAMS = paramsLayout('ulong');

/** `struct mgsl_icount`, which is 32-bit counters throughout. */
// prettier-ignore
export const COUNTER_NAMES = [
  'cts', 'dsr', 'rng', 'dcd', 'tx', 'rx', 'frame', 'parity', 'overrun', 'brk', 'buf_overrun',
  'txok', 'txunder', 'txabort', 'txtimeout',
  'rxshort', 'rxlong', 'rxabort', 'rxover', 'rxcrc', 'rxok', 'exithunt', 'rxidle',
] as const;

const WRITES = 1;
const READS = 2;
const mgslIoctl = (number: number, direction = 0, size = 0): number =>
  ((direction << 30) | (size << 16) | ('m'.charCodeAt(0) << 8) | number) >>> 0;

/** As on x86, Arm and RISC-V. */
export const LINUX = {
  MGSL_IOCSPARAMS: mgslIoctl(0, WRITES, PARAMS.size),
  MGSL_IOCGPARAMS: mgslIoctl(1, READS, PARAMS.size),
  MGSL_IOCSTXIDLE: mgslIoctl(2),
  MGSL_IOCTXENABLE: mgslIoctl(4),
  MGSL_IOCRXENABLE: mgslIoctl(5),
  MGSL_IOCGSTATS: mgslIoctl(7),
  MGSL_IOCSIF: mgslIoctl(10),
  MGSL_INTERFACE_RTS_EN: 0x10,
  HDLC_CRC_RETURN_EX: 0x8000,
  N_HDLC: 13,
  TCFLSH: 0x540b,
  TCIFLUSH: 0,
  TCOFLUSH: 1,
  TIOCEXCL: 0x540c,
  TIOCMGET: 0x5415,
  TIOCMSET: 0x5418,
  TIOCSSOFTCAR: 0x541a,
  TIOCSETD: 0x5423,
  TIOCM_DTR: 0x002,
  TIOCM_RTS: 0x004,
  TIOCM_CTS: 0x020,
  TIOCM_CAR: 0x040,
  TIOCM_RNG: 0x080,
  TIOCM_DSR: 0x100,
  O_RDWR: 0x2,
  O_NOCTTY: 0x100,
  O_NONBLOCK: 0x800,
  O_CLOEXEC: 0x80000,
  LOCK_EX: 2,
  LOCK_NB: 4,
  POLLIN: 1,
} as const;

/** Only in Microgate's own header. The kernel's driver ignores it. */
export const MGSL_INTERFACE_TERM_OFF = 0x200;

export interface Libc {
  open(path: string, flags: number): number;
  close(fd: number): number;
  flock(fd: number, operation: number): number;
  read(fd: number, buffer: Uint8Array, size: number): number;
  write(fd: number, buffer: Uint8Array, size: number): number;
  /** `entry` is one `struct pollfd`. */
  poll(entry: Int32Array, count: 1, timeoutMs: number): number;
  ioctlValue(fd: number, request: number, value: number): number;
  ioctlPointer(fd: number, request: number, memory: ArrayBufferView): number;
}

/** Without a path, the C library that the process already has. */
export function loadLibc(path: string | undefined): Libc {
  const library = koffi.load(path ?? null);
  const declare = (prototype: string): KoffiFunc<(...args: unknown[]) => number> => library.func(prototype);
  return {
    open: declare('int open(const char *, int)'),
    close: declare('int close(int)'),
    flock: declare('int flock(int, int)'),
    read: declare('long read(int, void *, size_t)'),
    write: declare('long write(int, const void *, size_t)'),
    poll: declare('int poll(void *, ulong, int)'),
    ioctlValue: declare('int ioctl(int, ulong, ulong)'),
    ioctlPointer: declare('int ioctl(int, ulong, void *)'),
  };
}
