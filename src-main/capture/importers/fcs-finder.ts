import { FCS_SIZE, endsInGoodFcs } from '../../../src-shared/frame/fcs.ts';
import {
  type CaptureRecord,
  type FrameRecord,
  MIN_FRAME_BYTES,
  frameWithFcs,
} from '../../../src-shared/frame/record.ts';
import { endsInPlaceholder, surplusBytes } from './frame-signs.ts';
import type { Side } from './importer.ts';
import type { ReadingNotes } from './reading-notes.ts';
import type { SideFinder } from './side-finder.ts';

/** The most records held back while the question is open. */
const SAMPLE_RECORDS = 256;

/** What frames end in. `mixed` is an FCS where one checks, as in logs that leave it off the frames they send. */
type Ending = 'fcs' | 'none' | 'placeholder' | 'mixed';

const NOTES: Record<Ending, string> = {
  fcs: 'the frames end in an FCS',
  none: 'the frames have no FCS',
  placeholder: '47 0F stands in for the FCS',
  mixed: 'only some frames end in an FCS',
};

interface Held {
  record: CaptureRecord;
  side: Side | undefined;
  isUnchecked: boolean;
}

/** Finds out from a file's first frames whether they end in an FCS, and then judges every frame accordingly. */
export class FcsFinder {
  private readonly held: Held[] = [];
  private ending: Ending | undefined;
  /** In a mixed file, the sides that always have an FCS, so that a failing one there is a bad one. */
  private readonly checkedSides = new Set<Side | undefined>();

  /** `mayHaveEither` is false for a format whose definition has no FCS, where finding none is not worth a note. */
  constructor(
    private readonly next: SideFinder,
    private readonly notes: ReadingNotes,
    private readonly mayHaveEither: boolean,
    hasFcs: boolean | undefined,
  ) {
    if (hasFcs !== undefined) this.ending = hasFcs ? 'fcs' : 'none';
  }

  write(record: CaptureRecord, side: Side | undefined, isUnchecked: boolean): void {
    if (this.ending !== undefined || (!isUnchecked && this.held.length === 0)) this.pass(record, side, isUnchecked);
    else if (this.held.push({ record, side, isUnchecked }) >= SAMPLE_RECORDS) this.flush();
  }

  /** Whether an FCS is to be checked and taken off every such frame. Undefined if each must be written here. */
  verdictFor(isUnchecked: boolean): boolean | undefined {
    if (!isUnchecked) return this.held.length === 0 ? false : undefined;
    return this.ending === 'fcs' ? true : this.ending === 'none' ? false : undefined;
  }

  /** Decides by the frames so far, and passes them on. */
  flush(): void {
    if (this.held.length === 0) return;
    const ending = (this.ending = this.endingOf(this.held));
    if (ending === 'mixed') {
      for (const side of new Set(this.held.map((held) => held.side))) {
        if (this.endingOf(this.held.filter((held) => held.side === side)) === 'fcs') this.checkedSides.add(side);
      }
    }
    if (ending !== 'none' || this.mayHaveEither) this.notes.guessed(NOTES[ending]);
    if (ending === 'fcs' || ending === 'none') this.notes.used({ fcs: ending === 'fcs' });
    for (const { record, side, isUnchecked } of this.held.splice(0)) this.pass(record, side, isUnchecked);
  }

  private endingOf(sample: readonly Held[]): Ending {
    const frames = sample.flatMap(({ record, isUnchecked }) =>
      isUnchecked && record.kind === 'frame' && isWhole(record) ? [record.bytes] : [],
    );
    const passed = frames.filter((bytes) => bytes.length >= MIN_FRAME_BYTES + FCS_SIZE && endsInGoodFcs(bytes));
    const withoutRoom = frames.filter((bytes) => surplusBytes(bytes) === 0).length;
    const withRoom = frames.filter((bytes) => surplusBytes(bytes) === FCS_SIZE).length;
    if (frames.filter(endsInPlaceholder).length > frames.length / 2) return 'placeholder';
    if (withoutRoom === 0) {
      // Polls that all have two bytes too many have an FCS, even if none is right.
      return passed.length > 0 || withRoom >= (this.mayHaveEither ? 1 : 3) ? 'fcs' : 'none';
    }
    if (passed.length > 8 * withoutRoom) return 'fcs';
    // One frame in 65,536 passes by chance, and may then be sent many times.
    const distinct = new Set(passed.map((bytes) => bytes.subarray(-FCS_SIZE).join())).size;
    return distinct > 1 || passed.some((bytes) => surplusBytes(bytes) === FCS_SIZE) ? 'mixed' : 'none';
  }

  private pass(record: CaptureRecord, side: Side | undefined, isUnchecked: boolean): void {
    if (isUnchecked && record.kind === 'frame') this.judge(record, side);
    this.next.write(record, side);
  }

  private judge(frame: FrameRecord, side: Side | undefined): void {
    const { ending } = this;
    const { bytes, originalLength } = frame;
    if (frame.damage === 'aborted' || frame.damage === 'short' || frame.damage === 'overlong') return;
    if (originalLength !== undefined) {
      if (ending === 'fcs') removeFcsLength(frame, originalLength);
    } else if (ending === 'fcs' || (ending === 'mixed' && (this.checkedSides.has(side) || showsFcs(bytes)))) {
      const flaggedBad = frame.fcs === 'bad';
      Object.assign(frame, frameWithFcs(bytes));
      if (flaggedBad) frame.fcs = 'bad';
    } else if (ending === 'placeholder' && endsInPlaceholder(bytes)) {
      frame.bytes = bytes.subarray(0, -FCS_SIZE);
    } else if (bytes.length < MIN_FRAME_BYTES) {
      frame.damage = 'short';
    }
  }
}

const isWhole = (frame: FrameRecord): boolean => frame.damage === undefined && frame.originalLength === undefined;
const showsFcs = (bytes: Uint8Array): boolean => endsInGoodFcs(bytes) || surplusBytes(bytes) === FCS_SIZE;

/** The capture cut off the FCS, or part of it, so the frame cannot be checked. */
function removeFcsLength(frame: FrameRecord, originalLength: number): void {
  const length = Math.max(0, originalLength - FCS_SIZE);
  frame.bytes = frame.bytes.subarray(0, length);
  frame.originalLength = length > frame.bytes.length ? length : undefined;
}
