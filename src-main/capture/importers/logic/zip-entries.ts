// A ZIP file as it streams by, without its directory: so it can come through a pipe, or be cut short.
import { createRequire } from 'node:module';
import type * as Fflate from 'fflate';
import { counted } from '../../../../src-shared/base/text.ts';
import { UserError, messageOf } from '../../../../src-shared/base/user-error.ts';

const DEFLATE = 8;
/** Samples of an idle line unzip to a thousand times their size, and each step's output is held whole. */
const STEP_BYTES = 512;
const MAX_HELD_BYTES = 128 * 1024 * 1024;
const MAX_ENTRIES = 1_000_000;

/** Loaded only for a ZIP file, so that it does not slow the start for every other. */
const fflate = (): typeof Fflate => createRequire(import.meta.url)('fflate') as typeof Fflate;

class ZipEntry {
  readonly held: Uint8Array[] = [];
  /** All of it has arrived. */
  isComplete = false;
  private size = 0;
  private readonly output: Uint8Array[] = [];
  private inflate: Fflate.Inflate | undefined;

  constructor(
    readonly name: string,
    private readonly isDeflated: boolean,
    private readonly statedSize: number | undefined,
    private readonly maxSize: number,
  ) {
    if ((statedSize ?? 0) > maxSize) throw this.tooLarge();
  }

  /** Unzips what has arrived since the last call. */
  *read(): Generator<Uint8Array> {
    for (let data; (data = this.held.shift());) {
      const step = this.isDeflated ? STEP_BYTES : data.length;
      for (let at = 0; at < data.length; at += step) yield* this.unzip(data.subarray(at, at + step));
    }
    if (this.isComplete && this.size < (this.statedSize ?? 0)) throw this.damaged('it is smaller than it states');
  }

  private unzip(data: Uint8Array): Uint8Array[] {
    try {
      if (this.isDeflated) (this.inflate ??= new (fflate().Inflate)((bytes) => this.output.push(bytes))).push(data);
      else this.output.push(data);
    } catch (error) {
      throw this.damaged(messageOf(error));
    }
    for (const { length } of this.output) this.size += length;
    if (this.size > (this.statedSize ?? Infinity)) throw this.damaged('it is larger than it states');
    if (this.size > this.maxSize) throw this.tooLarge();
    return this.output.splice(0);
  }

  private damaged(cause: string): UserError {
    return new UserError(`is damaged in its part ${this.name}: ${cause}`);
  }

  private tooLarge(): UserError {
    return new UserError(`has a part, ${this.name}, that unzips to more than ${counted(this.maxSize, 'byte')}`);
  }
}

export class ZipEntries {
  /** Those that are wanted and have not been removed. */
  readonly waiting = new Map<string, ZipEntry>();
  /** The last entry has not ended, wanted or not. */
  isInsideEntry = false;
  private count = 0;
  /** Bytes since nothing was last waiting. */
  private heldBytes = 0;
  private readonly unzip: Fflate.Unzip;

  /** `maxSizeOf` is undefined for an entry that is not wanted. */
  constructor(maxSizeOf: (name: string) => number | undefined) {
    const { Unzip, UnzipPassThrough } = fflate();
    this.unzip = new Unzip((file) => {
      if (++this.count > MAX_ENTRIES) throw new UserError(`has more than ${counted(MAX_ENTRIES, 'part')}`);
      const name = file.name.slice(0, 100);
      const maxSize = maxSizeOf(name);
      if (file.compression !== 0 && file.compression !== DEFLATE) {
        throw new UserError(`is zipped by method ${file.compression}, and only deflate is known`);
      }
      const entry = maxSize ? new ZipEntry(name, file.compression === DEFLATE, file.originalSize, maxSize) : undefined;
      if (entry) this.waiting.set(name, entry);
      file.ondata = (_error, data, isLast) => {
        this.isInsideEntry = !isLast;
        if (data.length > 0) entry?.held.push(data);
        if (entry) entry.isComplete = isLast;
      };
      this.isInsideEntry = true;
      file.start();
    });
    // Hands over deflated data as it is, so that an entry can wait for its turn without being unzipped.
    this.unzip.register(
      class extends UnzipPassThrough {
        static override compression = DEFLATE;
      },
    );
  }

  push(chunk: Uint8Array): void {
    const isHolding = this.waiting.size > 1 || [...this.waiting.values()].some(({ held }) => held.length > 0);
    this.heldBytes = (isHolding ? this.heldBytes : 0) + chunk.length;
    if (this.heldBytes > MAX_HELD_BYTES) {
      throw new UserError(
        `has more than ${counted(MAX_HELD_BYTES, 'byte')} of parts out of order. Save it again: sigrok-cli -i FILE -o NEW.sr`,
      );
    }
    try {
      this.unzip.push(chunk);
    } catch (error) {
      throw error instanceof UserError ? error : new UserError(`is a damaged ZIP file: ${messageOf(error)}`);
    }
  }
}
