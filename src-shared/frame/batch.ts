// Many frames at once, as columns. Making an object of every frame costs more than reading and analysing it.
import { NO_BYTES, copyBytes } from '../base/bytes.ts';
import { type FrameRecord, MIN_FRAME_BYTES, type RecordSink, frameBytes } from './record.ts';

const CAPACITY = 8192;
/** In place of a header: the frame is not plain, and has a record of its own. */
export const NOT_PLAIN = -1;

/** What the plain frames of a batch have in common. A plain frame is intact and whole, and has no remark. */
export interface BatchKind {
  readonly port: string;
  readonly fcs: 'good' | 'absent';
  readonly directions: 'none' | 'observed' | 'inferred';
}

export function isSameKind(one: BatchKind, other: BatchKind): boolean {
  return one.port === other.port && one.fcs === other.fcs && one.directions === other.directions;
}

export class FrameBatch {
  count = 0;
  kind: BatchKind = { port: '', fcs: 'absent', directions: 'none' };
  /** Holds the bytes of the plain frames. */
  block = NO_BYTES;
  /** The address, then the first control byte. */
  readonly headers = new Int32Array(CAPACITY);
  readonly starts = new Int32Array(CAPACITY);
  readonly ends = new Int32Array(CAPACITY);
  readonly timesUs = new Float64Array(CAPACITY);
  /** 1 for a response. Where the batch has no directions, the analysis may put here those that it works out. */
  readonly isResponse = new Uint8Array(CAPACITY);
  private readonly records = new Array<FrameRecord | undefined>(CAPACITY);

  get isFull(): boolean {
    return this.count === CAPACITY;
  }

  addPlain(start: number, end: number, timeUs: number, isResponse: boolean): void {
    const at = this.count++;
    this.headers[at] = (this.block[start]! << 8) | this.block[start + 1]!;
    this.starts[at] = start;
    this.ends[at] = end;
    this.timesUs[at] = timeUs;
    this.isResponse[at] = isResponse ? 1 : 0;
  }

  addRecord(record: FrameRecord): void {
    this.headers[this.count] = NOT_PLAIN;
    this.records[this.count++] = record;
  }

  /** A record whose bytes last no longer than the batch. */
  borrow(at: number): FrameRecord {
    if (this.headers[at] === NOT_PLAIN) return this.records[at]!;
    const { port, fcs, directions } = this.kind;
    const bytes = frameBytes(this.block, this.starts[at]!, this.ends[at]!);
    const direction = directions === 'none' ? undefined : this.isResponse[at] === 1 ? 'response' : 'command';
    const record: FrameRecord = { kind: 'frame', timeUs: this.timesUs[at]!, port, bytes, fcs, direction };
    if (directions === 'inferred') record.directionInferred = true;
    return record;
  }

  /** A record that may be kept. */
  record(at: number): FrameRecord {
    const record = this.borrow(at);
    if (this.headers[at] !== NOT_PLAIN && record.bytes.length > MIN_FRAME_BYTES) record.bytes = copyBytes(record.bytes);
    return record;
  }
}

export interface BatchSink extends RecordSink {
  /** The same as writing each of its frames. The batch and its block are only lent. */
  writeBatch(batch: FrameBatch): void;
}
