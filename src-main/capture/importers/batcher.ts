import { type BatchKind, type BatchSink, FrameBatch, isSameKind } from '../../../src-shared/frame/batch.ts';
import { FCS_RESIDUE, FCS_SIZE, fcsRegister } from '../../../src-shared/frame/fcs.ts';
import { type CaptureRecord, MIN_FRAME_BYTES, type RecordSink } from '../../../src-shared/frame/record.ts';

/** Gathers plain frames into a batch, and keeps every other record in its place among them. */
export class Batcher implements RecordSink {
  private readonly batch = new FrameBatch();
  private fcsBytes = 0;

  constructor(private readonly sink: BatchSink) {}

  /** Gets ready for frames in this block. False while it holds frames of another kind. */
  open(kind: BatchKind, block: Uint8Array, endInFcs: boolean): boolean {
    const { batch } = this;
    if (block !== batch.block) this.flush();
    if (batch.count > 0 && !isSameKind(kind, batch.kind)) return false;
    batch.kind = kind;
    batch.block = block;
    this.fcsBytes = endInFcs ? FCS_SIZE : 0;
    return true;
  }

  /** False for a frame that is too short or fails its FCS, which must be written as a record. */
  add(start: number, end: number, timeUs: number, isResponse: boolean): boolean {
    const { batch, fcsBytes } = this;
    if (end - start < MIN_FRAME_BYTES + fcsBytes) return false;
    if (fcsBytes > 0 && fcsRegister(batch.block, start, end) !== FCS_RESIDUE) return false;
    batch.addPlain(start, end - fcsBytes, timeUs, isResponse);
    return true;
  }

  /** An importer must flush before it adds to a full batch, and before it lets go of the block. */
  get isFull(): boolean {
    return this.batch.isFull;
  }

  write(record: CaptureRecord): void {
    if (record.kind !== 'frame' || this.isFull) this.flush();
    if (record.kind === 'frame' && this.batch.count > 0) this.batch.addRecord(record);
    else this.sink.write(record);
  }

  flush(): void {
    if (this.batch.count === 0) return;
    try {
      this.sink.writeBatch(this.batch);
    } finally {
      this.batch.count = 0;
    }
  }
}
