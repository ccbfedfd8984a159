// For formats that are a row of blocks, each of which states its length.
import { concatBytes, copyBytes, viewOf } from '../../../src-shared/base/bytes.ts';
import { counted } from '../../../src-shared/base/text.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import type { Batches, Importer } from './importer.ts';

export function uint16At(bytes: Uint8Array, at: number, littleEndian: boolean): number {
  return littleEndian ? bytes[at]! | (bytes[at + 1]! << 8) : (bytes[at]! << 8) | bytes[at + 1]!;
}

export function uint32At(bytes: Uint8Array, at: number, littleEndian: boolean): number {
  return littleEndian
    ? (bytes[at]! | (bytes[at + 1]! << 8) | (bytes[at + 2]! << 16) | (bytes[at + 3]! << 24)) >>> 0
    : ((bytes[at]! << 24) | (bytes[at + 1]! << 16) | (bytes[at + 2]! << 8) | bytes[at + 3]!) >>> 0;
}

/** Each character of the text stands for one byte. */
export function startsWithText(bytes: Uint8Array, text: string): boolean {
  return [...text].every((character, i) => bytes[i] === character.charCodeAt(0));
}

/** Says what is wrong with a block. BlockImporter adds the place. */
export class DamagedBlock extends Error {}

/** Cuts chunks into whole blocks, and names the place where a file is damaged or ends too soon. */
export abstract class BlockImporter implements Importer {
  readonly borrowsChunks = true;
  private held: Uint8Array[] = [];
  private heldBytes = 0;
  private neededBytes = 0;
  /** The place in the file of the first byte held. */
  private position = 0;

  /** How many frames have been read. */
  protected abstract readonly frames: number;

  constructor(private readonly batches: Batches | undefined) {}

  /** The size of the block at `start`; or, if too little of it is there to tell, the size of its header. */
  protected abstract measure(bytes: Uint8Array, start: number): number;
  protected abstract read(bytes: Uint8Array, start: number, end: number): void;
  /** Puts in a batch the blocks from `start` that are whole and hold a plain frame. Returns where it stopped. */
  protected batchFrom?(batches: Batches, bytes: Uint8Array, view: DataView, start: number): number;

  push(chunk: Uint8Array): void {
    // Only a block that straddles chunks is copied.
    let start = 0;
    while (this.heldBytes > 0 && start < chunk.length) {
      const part = chunk.subarray(start, start + this.neededBytes - this.heldBytes);
      start += part.length;
      this.held.push(part.slice());
      this.heldBytes += part.length;
      if (this.heldBytes === this.neededBytes) this.readBlocks(concatBytes(this.held));
    }
    if (start < chunk.length) this.readBlocks(chunk.subarray(start));
  }

  /** Holds what is left after the last whole block. */
  private readBlocks(bytes: Uint8Array): void {
    const { batches } = this;
    const view = viewOf(bytes);
    let start = 0;
    try {
      for (; ; start += this.neededBytes) {
        if (batches && this.batchFrom) start = this.batchFrom(batches, bytes, view, start);
        const end = start + (this.neededBytes = this.measure(bytes, start));
        if (end > bytes.length) break;
        if (batches) this.read(copyBytes(bytes.subarray(start, end)), 0, end - start);
        else this.read(bytes, start, end);
      }
    } catch (error) {
      if (!(error instanceof DamagedBlock)) throw error;
      throw new UserError(`is damaged at ${this.place(start)}: ${error.message}`);
    } finally {
      batches?.flush();
    }
    this.position += start;
    this.heldBytes = bytes.length - start;
    this.held = [bytes.slice(start)];
  }

  end(): void {
    if (this.heldBytes === 0) return;
    throw new UserError(`is cut short: it ends ${counted(this.heldBytes, 'byte')} into the record at ${this.place(0)}`);
  }

  private place(offset: number): string {
    return `byte ${this.position + offset}, ${this.frames > 0 ? `after frame ${this.frames}` : 'before the first frame'}`;
  }
}
