import { FCS_SIZE, endsInGoodFcs } from '../../../src-shared/frame/fcs.ts';
import {
  type CaptureRecord,
  type FrameRecord,
  MIN_FRAME_BYTES,
  type RecordSink,
  frameWithFcs,
} from '../../../src-shared/frame/record.ts';
import type { ImportSink } from './importer.ts';

/** The most records held back while the question is open. */
const SAMPLE_RECORDS = 64;
/** Two bytes pass for an FCS by chance once in 65,536 frames, so a few frames that pass are proof. */
const PROOF_FRAMES = 3;

/** Finds out from a file's first frames whether they end in an FCS, and then judges every frame accordingly. */
export class FcsFinder implements ImportSink {
  readonly guesses: string[] = [];
  private readonly held: { record: CaptureRecord; isUnchecked: boolean }[] = [];
  private sampled = 0;
  private passed = 0;

  constructor(
    private readonly sink: RecordSink,
    private hasFcs: boolean | undefined,
  ) {}

  write(record: CaptureRecord): void {
    if (this.held.length === 0) this.sink.write(record);
    else this.hold(record, false);
  }

  writeUnchecked(frame: FrameRecord): void {
    if (this.hasFcs !== undefined) return this.sink.write(judge(frame, this.hasFcs));
    this.sampled++;
    if (endsInGoodFcs(frame.bytes)) this.passed++;
    this.hold(frame, true);
  }

  guessed(what: string): void {
    this.guesses.push(what);
  }

  /** Decides by the frames so far, and passes them on. */
  flush(): void {
    if (this.held.length === 0) return;
    const hasFcs = this.passed >= Math.min(PROOF_FRAMES, this.sampled / 2);
    this.hasFcs = hasFcs;
    if (hasFcs) this.guessed('the frames end in an FCS');
    for (const { record, isUnchecked } of this.held.splice(0)) {
      this.sink.write(isUnchecked && record.kind === 'frame' ? judge(record, hasFcs) : record);
    }
  }

  private hold(record: CaptureRecord, isUnchecked: boolean): void {
    if (this.held.push({ record, isUnchecked }) >= SAMPLE_RECORDS || this.passed >= PROOF_FRAMES) this.flush();
  }
}

function judge(frame: FrameRecord, hasFcs: boolean): FrameRecord {
  if (frame.damage === 'aborted' || frame.damage === 'short') return frame;
  if (frame.originalLength !== undefined) return hasFcs ? withoutFcsLength(frame, frame.originalLength) : frame;
  if (hasFcs) {
    const flaggedBad = frame.fcs === 'bad';
    Object.assign(frame, frameWithFcs(frame.bytes));
    if (flaggedBad) frame.fcs = 'bad';
  } else if (frame.bytes.length < MIN_FRAME_BYTES) {
    frame.damage = 'short';
  }
  return frame;
}

/** The capture cut off the FCS, or part of it, so the frame cannot be checked. */
function withoutFcsLength(frame: FrameRecord, originalLength: number): FrameRecord {
  const length = Math.max(0, originalLength - FCS_SIZE);
  frame.bytes = frame.bytes.subarray(0, length);
  frame.originalLength = length > frame.bytes.length ? length : undefined;
  return frame;
}
