// A file or standard input as chunks of bytes, unzipped if need be.
import { open } from 'node:fs/promises';
import { Readable, pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { concatBytes } from '../../src-shared/base/bytes.ts';
import { UserError, messageOf } from '../../src-shared/base/user-error.ts';
import { errorCode } from '../system/system-error.ts';

export const STANDARD_INPUT = '-';

const READ_BYTES = 256 * 1024;
const GZIP_MAGIC = [0x1f, 0x8b];
/** Real captures unzip to a few dozen times their size at most; deflate can reach a thousand. */
const MAX_UNZIP_RATIO = 200;
const UNZIP_ALLOWANCE_BYTES = 256 * 1024 * 1024;

export class Input {
  private chunks: AsyncIterator<Uint8Array>;
  /** Read ahead by `peek`. */
  private ahead: Uint8Array | undefined;
  private readBytes = 0;

  private constructor(
    private readonly stream: Readable,
    private readonly sizeBytes: number,
  ) {
    this.chunks = this.countedChunks();
  }

  static async open(path: string): Promise<Input> {
    if (path === STANDARD_INPUT) return new Input(process.stdin, 0);
    const file = await open(path);
    const { size } = await file.stat();
    return new Input(file.createReadStream({ highWaterMark: READ_BYTES }), size);
  }

  /** From 0 to 1. It stays at 0 for a pipe. */
  get progress(): number {
    return this.sizeBytes > 0 ? Math.min(1, this.readBytes / this.sizeBytes) : 0;
  }

  /** The start of what is left, read until it is enough or the input ends. It will be read again. */
  async peek(isEnough: (start: Uint8Array) => boolean): Promise<Uint8Array> {
    let start = concatBytes([]);
    while (!isEnough(start)) {
      const chunk = await this.next();
      if (!chunk) break;
      start = concatBytes([start, chunk]);
    }
    this.ahead = this.ahead ? concatBytes([start, this.ahead]) : start;
    return start;
  }

  async next(): Promise<Uint8Array | undefined> {
    const { ahead } = this;
    this.ahead = undefined;
    if (ahead) return ahead;
    const result = await this.chunks.next();
    return result.done ? undefined : result.value;
  }

  async unzipIfGzip(): Promise<void> {
    const start = await this.peek(({ length }) => length >= GZIP_MAGIC.length);
    if (!GZIP_MAGIC.every((byte, i) => start[i] === byte)) return;
    this.ahead = undefined;
    this.chunks = this.unzipped(start, this.chunks);
  }

  close(): void {
    this.stream.destroy();
  }

  private async *countedChunks(): AsyncGenerator<Uint8Array> {
    for await (const chunk of this.stream as AsyncIterable<Buffer>) {
      this.readBytes += chunk.length;
      yield chunk;
    }
  }

  private async *unzipped(start: Uint8Array, rest: AsyncIterator<Uint8Array>): AsyncGenerator<Uint8Array> {
    const gunzip = createGunzip();
    gunzip.write(start);
    // An error of either stream comes out of the loop below.
    pipeline(Readable.from({ [Symbol.asyncIterator]: () => rest }), gunzip, () => undefined);
    let unzippedBytes = 0;
    try {
      for await (const chunk of gunzip as AsyncIterable<Buffer>) {
        unzippedBytes += chunk.length;
        if (unzippedBytes > UNZIP_ALLOWANCE_BYTES + MAX_UNZIP_RATIO * this.readBytes) {
          throw new UserError(
            `unzips to more than ${MAX_UNZIP_RATIO} times its size. If that is right, unzip it first.`,
          );
        }
        yield chunk;
      }
    } catch (error) {
      if (!errorCode(error)?.startsWith('Z_')) throw error;
      const trouble = errorCode(error) === 'Z_BUF_ERROR' ? 'cut short' : 'damaged';
      throw new UserError(`is ${trouble} after ${unzippedBytes} unzipped bytes: ${messageOf(error)}`);
    }
  }
}
