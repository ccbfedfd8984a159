// A file or standard input as chunks of bytes, unzipped if need be.
import { closeSync, fstatSync, openSync, promises, readSync, statSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { NO_BYTES, concatBytes } from '../../src-shared/base/bytes.ts';
import { startsWithText } from './importers/binary.ts';
import { gunzipped } from './importers/gunzip.ts';

export const STANDARD_INPUT = '-';

const READ_BYTES = 256 * 1024;
/** Each chunk ends a batch, which costs as much as a few hundred frames do. */
const LENT_BYTES = 1024 * 1024;
const GZIP_MAGIC = '\x1f\x8b';
/** A pipe that takes this long over READ_BYTES is taken for a live line, whose frames should not wait for later ones. */
const STALL_MS = 1000;
/** No magic number is longer, so a pipe that stalls after this much has shown its own. */
const LEAST_PEEK_BYTES = 20;

interface Source {
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  close(): void;
}

/** Every chunk is the same buffer. Fresh memory for each would cost ten times as much as the reading. */
function lendingSource(path: string): Source {
  let fd: number | undefined = openSync(path, 'r');
  function* chunks(): Iterable<Uint8Array> {
    const buffer = new Uint8Array(LENT_BYTES);
    // The first chunk is copied while its format is worked out.
    for (let size = READ_BYTES; fd !== undefined; size = LENT_BYTES) {
      const read = readSync(fd, buffer, 0, size, null);
      if (read === 0) return;
      yield buffer.subarray(0, read);
    }
  }
  function close(): void {
    if (fd !== undefined) closeSync(fd);
    fd = undefined;
  }
  return { chunks: chunks(), close };
}

const streamSource = (stream: Readable): Source => ({ chunks: stream, close: () => stream.destroy() });

export class Input {
  private chunks: AsyncIterator<Uint8Array>;
  /** Read ahead by `peek`. */
  private ahead: Uint8Array | undefined;
  /** Asked for and not yet taken. If it fails, it fails for everyone who asks after. */
  private coming: Promise<IteratorResult<Uint8Array>> | undefined;
  private readBytes = 0;
  /** How long the pipe has kept us waiting, since it had given this many bytes. */
  private waited = { ms: 0, sinceBytes: 0 };

  private constructor(
    private readonly source: Source,
    private readonly sizeBytes: number,
    readonly isPipe: boolean,
  ) {
    this.chunks = this.countedChunks();
  }

  /** With `mayLend`, a chunk may last only until the next, and the thread may wait for the disk. */
  static async open(path: string, mayLend: boolean): Promise<Input> {
    if (path === STANDARD_INPUT) return new Input(streamSource(process.stdin), fstatSync(process.stdin.fd).size, true);
    const known = mayLend ? statSync(path) : undefined;
    if (known?.isFile()) return new Input(lendingSource(path), known.size, false);
    const file = await promises.open(path);
    const stats = await file.stat();
    return new Input(streamSource(file.createReadStream({ highWaterMark: READ_BYTES })), stats.size, !stats.isFile());
  }

  /** From 0 to 1. It stays at 0 for a pipe. */
  get progress(): number {
    return this.sizeBytes > 0 ? Math.min(1, this.readBytes / this.sizeBytes) : 0;
  }

  /** The start of what is left, read until it is enough or the input ends, fails or stalls. It will be read again. */
  async peek(isEnough: (start: Uint8Array) => boolean): Promise<Uint8Array> {
    let start = NO_BYTES;

    while (!isEnough(start)) {
      if (start.length >= LEAST_PEEK_BYTES && (await this.stalls())) break;
      const chunk = await this.next().catch((error: unknown) => {
        if (start.length < LEAST_PEEK_BYTES) throw error;
      });
      if (!chunk) break;
      start = concatBytes([start, chunk]);
    }
    if (start.length > 0) this.ahead = start;
    return start;
  }

  async next(): Promise<Uint8Array | undefined> {
    const { ahead } = this;
    this.ahead = undefined;
    if (ahead) return ahead;
    const result = await (this.coming ??= this.chunks.next());
    this.coming = undefined;
    return result.done ? undefined : result.value;
  }

  /** Waits a while for the next chunk of a pipe, and tells whether it failed to come. */
  async stalls(): Promise<boolean> {
    if (!this.isPipe || this.ahead) return false;
    const startMs = performance.now();
    const hasStalled = await new Promise<boolean>((resolve) => {
      // After a long hold-up of our own, the timer is due before the waiting data has been looked at.
      const timer = setTimeout(() => setImmediate(resolve, true), Math.max(0, STALL_MS - this.waited.ms));
      const arrived = (): void => {
        clearTimeout(timer);
        resolve(false);
      };
      (this.coming ??= this.chunks.next()).then(arrived, arrived);
    });
    this.waited.ms += performance.now() - startMs;
    if (hasStalled || this.readBytes - this.waited.sinceBytes >= READ_BYTES)
      this.waited = { ms: 0, sinceBytes: this.readBytes };
    return hasStalled;
  }

  async unzipIfGzip(): Promise<void> {
    const start = await this.peek(({ length }) => length >= GZIP_MAGIC.length);
    if (!startsWithText(start, GZIP_MAGIC)) return;
    this.ahead = undefined;
    this.chunks = gunzipped(start, this.chunks);
  }

  close(): void {
    this.source.close();
  }

  private async *countedChunks(): AsyncGenerator<Uint8Array> {
    for await (const chunk of this.source.chunks) {
      this.readBytes += chunk.length;
      yield new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length);
    }
  }
}
