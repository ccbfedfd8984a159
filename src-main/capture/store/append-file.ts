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
  private writtenBytes = 0;
  private flushedBytes = 0;
  private writing: Promise<void> | undefined;
  private hasFailed = false;
  private isClosed = false;

  /** `onFailure` is called once at most. From then on nothing more reaches the disk. */
  constructor(
    private readonly fd: number,
    private readonly onFailure: (error: unknown) => void,
  ) {}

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
    if (this.out.length === 0 || this.isClosed) return;
    this.flushedBytes += this.out.length;
    this.unwritten.push(this.out.take());
    if (!this.hasFailed) this.writing ??= this.writeAll();
  }

  /** Resolves when what has been flushed is written, or the writing has failed. */
  async written(): Promise<void> {
    await this.writing;
  }

  read(start: number, end: number): Uint8Array {
    if (this.isClosed) throw new UserError('the capture has been closed');
    const bytes = new Uint8Array(end - start);
    const onDisk = Math.min(end, this.writtenBytes) - start;
    if (onDisk > 0) readSync(this.fd, bytes, 0, onDisk, start);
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
    await this.written();
    await closeFile(this.fd).catch((error) => this.fail(error));
  }

  private async writeAll(): Promise<void> {
    try {
      for (let piece = this.unwritten[0]; piece; piece = this.unwritten[0]) {
        for (let done = 0; done < piece.length;) done += (await writeTo(this.fd, piece, done)).bytesWritten;
        this.writtenBytes += piece.length;
        this.unwritten.shift();
      }
    } catch (error) {
      // Half a block would make the file look damaged.
      await truncate(this.fd, this.writtenBytes).catch(() => undefined);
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
