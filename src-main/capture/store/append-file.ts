import { close, ftruncate, readSync, write } from 'node:fs';
import { promisify } from 'node:util';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { ByteWriter } from '../byte-writer.ts';

const writeTo = promisify(write);
const truncate = promisify(ftruncate);
const closeFile = promisify(close);

/** Collected output goes to the disk at this size, if no flush sends it sooner. */
const WRITE_BYTES = 256 * 1024;

/** A file that grows at its end without ever making its writer wait, and reads back whatever was put in it. */
export class AppendFile {
  /** Put whole blocks here, and then call `flushIfFull`. */
  readonly out = new ByteWriter();
  private readonly unwritten: Uint8Array[] = [];
  /** The newest bytes for each place that is to be written again. */
  private readonly patches = new Map<number, Uint8Array>();
  private readonly opened: Promise<void>;
  private fd: number | undefined;
  private writtenBytes = 0;
  private flushedBytes = 0;
  private writing: Promise<void> | undefined;
  private hasFailed = false;
  private isClosed = false;

  /** The file may still be opening. `onFailure` is called once at most. From then on nothing more reaches the disk. */
  constructor(
    descriptor: number | Promise<number>,
    private readonly onFailure: (error: unknown) => void,
  ) {
    this.opened = Promise.resolve(descriptor).then(
      (fd) => void (this.fd = fd),
      (error) => this.fail(error),
    );
  }

  get size(): number {
    return this.flushedBytes + this.out.length;
  }

  /** What the disk has yet to take. */
  get backlogBytes(): number {
    return this.flushedBytes - this.writtenBytes;
  }

  flushIfFull(): void {
    if (this.out.length >= WRITE_BYTES) this.flush();
  }

  flush(): void {
    if (this.out.length > 0) this.append(this.out.take());
  }

  /** For whole blocks that were collected elsewhere than in `out`. */
  append(bytes: Uint8Array): void {
    if (this.isClosed) return;
    this.flushedBytes += bytes.length;
    this.unwritten.push(bytes);
    this.startWriting();
  }

  /** Replaces bytes that were put in earlier, and that `read` is never asked for. */
  patch(position: number, bytes: Uint8Array): void {
    if (this.isClosed) return;
    this.flush();
    this.patches.set(position, bytes);
    this.startWriting();
  }

  /** Resolves when what has been flushed is written, or the writing has failed. */
  async written(): Promise<void> {
    await this.writing;
  }

  read(start: number, end: number): Uint8Array {
    if (this.isClosed) throw new UserError('the capture has been closed');
    const bytes = new Uint8Array(end - start);
    const onDisk = Math.min(end, this.writtenBytes) - start;
    if (onDisk > 0) readSync(this.fd!, bytes, 0, onDisk, start);
    let position = this.writtenBytes;
    for (const piece of [...this.unwritten, this.out.peek()]) {
      if (position >= end) break;
      const from = Math.max(start, position);
      if (from < position + piece.length) bytes.set(piece.subarray(from - position, end - position), from - start);
      position += piece.length;
    }
    return bytes;
  }

  async close(): Promise<void> {
    this.flush();
    // The system may give the descriptor to another file at once, so it must never be used again.
    this.isClosed = true;
    await Promise.all([this.opened, this.written()]);
    if (this.fd !== undefined) await closeFile(this.fd).catch((error) => this.fail(error));
  }

  private startWriting(): void {
    if (!this.hasFailed) this.writing ??= this.writeAll();
  }

  private async writeAll(): Promise<void> {
    await this.opened;
    const { fd, unwritten, patches } = this;
    if (fd === undefined) return;
    try {
      while (unwritten.length > 0 || patches.size > 0) {
        const [position, patch] = patches.entries().next().value ?? [0];
        if (patch && position < this.writtenBytes) {
          patches.delete(position);
          await writeWhole(fd, patch, position);
        } else {
          await writeWhole(fd, unwritten[0]!);
          this.writtenBytes += unwritten.shift()!.length;
        }
      }
    } catch (error) {
      // Half a block would make the file look damaged.
      await truncate(fd, this.writtenBytes).catch(() => undefined);
      this.fail(error);
    }
    this.writing = undefined;
  }

  private fail(error: unknown): void {
    if (this.hasFailed) return;
    this.hasFailed = true;
    this.onFailure(error);
  }
}

/** Without a position it writes at the end, which also works on a pipe. */
async function writeWhole(fd: number, bytes: Uint8Array, position?: number): Promise<void> {
  for (let done = 0; done < bytes.length;) {
    const at = position === undefined ? null : position + done;
    done += (await writeTo(fd, bytes, done, bytes.length - done, at)).bytesWritten;
  }
}
