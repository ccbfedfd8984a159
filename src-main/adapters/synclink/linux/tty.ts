// A SyncLink's device file, held alone and with the N_HDLC line discipline, which reads and writes whole frames.
import { getSystemErrorName } from 'node:util';
import koffi from 'koffi';
import { UserError } from '../../../../src-shared/base/user-error.ts';
import { LINUX, type Libc, PARAMS } from './abi.ts';
import { ADVICE, adviceOnOpening } from './advice.ts';

type Request = keyof typeof LINUX;

const lastError = (): string => getSystemErrorName(-koffi.errno());

export class Tty {
  private readonly fd: number;
  private readonly pollEntry: Int32Array;

  constructor(
    private readonly libc: Libc,
    path: string,
  ) {
    // Without O_NONBLOCK it would wait for DCD.
    this.fd = libc.open(path, LINUX.O_RDWR | LINUX.O_NONBLOCK | LINUX.O_NOCTTY | LINUX.O_CLOEXEC);
    if (this.fd < 0) throw new UserError(adviceOnOpening(lastError()));
    this.pollEntry = Int32Array.of(this.fd, LINUX.POLLIN);
    try {
      this.take();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  ioctl(request: Request, argument: number | ArrayBufferView): void {
    if (this.fails(request, argument)) throw failure(request);
  }

  /** A signal or a lost device ends the wait too. The next read tells which. */
  waitForFrame(ms: number): void {
    this.libc.poll(this.pollEntry, 1, ms);
  }

  /** The length of the next frame, if one is waiting. */
  read(buffer: Uint8Array): number | undefined {
    const length = this.libc.read(this.fd, buffer, buffer.length);
    if (length > 0) return length;
    if (length === 0) throw new UserError(ADVICE.gone);
    if (['EAGAIN', 'EINTR'].includes(lastError())) return undefined;
    throw failure('read');
  }

  write(bytes: Uint8Array): number {
    const length = this.libc.write(this.fd, bytes, bytes.length);
    if (length < 0) throw failure('write');
    return length;
  }

  close(): void {
    this.libc.close(this.fd);
  }

  private take(): void {
    if (this.fails('MGSL_IOCGPARAMS', new Uint8Array(PARAMS.size))) {
      throw ['ENOTTY', 'EINVAL'].includes(lastError()) ? new UserError(ADVICE.otherDevice) : failure('MGSL_IOCGPARAMS');
    }
    // TIOCEXCL alone does not keep root out.
    if (this.libc.flock(this.fd, LINUX.LOCK_EX | LINUX.LOCK_NB) < 0) throw new UserError(ADVICE.busy);
    // At once, because the receiver is already on and the ordinary discipline echoes.
    if (this.fails('TIOCSETD', Int32Array.of(LINUX.N_HDLC))) {
      throw ['EINVAL', 'EPERM'].includes(lastError()) ? new UserError(ADVICE.noDiscipline) : failure('TIOCSETD');
    }
    this.ioctl('TIOCEXCL', 0);
    // Or else the driver may hang up when DCD falls.
    this.ioctl('TIOCSSOFTCAR', Int32Array.of(1));
  }

  private fails(request: Request, argument: number | ArrayBufferView): boolean {
    const { libc, fd } = this;
    if (typeof argument === 'number') return libc.ioctlValue(fd, LINUX[request], argument) < 0;
    return libc.ioctlPointer(fd, LINUX[request], argument) < 0;
  }
}

function failure(call: string): UserError {
  const code = lastError();
  if (['EIO', 'ENODEV', 'ENXIO'].includes(code)) return new UserError(ADVICE.gone);
  return new UserError(`its driver answered ${call} with ${code}. See what dmesg says, and update the driver`);
}
