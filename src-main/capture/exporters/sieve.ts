// A line repeats a few thousand headers, so what a filter makes of each is worth remembering. Most of the frames that it
// refuses then need never become objects.
import { PAYLOAD_FIELDS } from '../../../src-shared/decode/dissect.ts';
import type { Field } from '../../../src-shared/decode/field.ts';
import { type FrameFilter, compileFilter } from '../../../src-shared/decode/filter/compile.ts';
import { FILTER_ONLY_FIELDS, FRAME_FIELDS, LINK_FIELDS } from '../../../src-shared/decode/frame-fields.ts';
import { IBM3270_FIELDS } from '../../../src-shared/decode/protocols/ibm3270.ts';
import { FM_DATA_HEADERS } from '../../../src-shared/decode/protocols/sna.ts';
import { type BatchKind, isSameKind } from '../../../src-shared/frame/batch.ts';
import {
  type AnalyzedBatch,
  FM_DATA,
  HAS_INFO,
  LIKENESSES,
  PLAIN_DATA,
  UNLIKE_ANY,
} from '../../analysis/analyzed-batch.ts';
import { ColumnFilter } from './column-filter.ts';

// The fields in which frames of one likeness may differ.
const { n, time, length, info, summary } = FRAME_FIELDS;
const OF_PLACE = [n, time, ...Object.values(LINK_FIELDS)];
const OF_DATA = [...OF_PLACE, length, info, summary, FILTER_ONLY_FIELDS.frame, FILTER_ONLY_FIELDS.text];

const UNKNOWN = 0;
const REFUSED = 1;
const MAY_PASS = 2;

/** What a filter makes of each likeness, whatever the fields that vary may be. */
class Verdicts {
  readonly known = new Uint8Array(LIKENESSES);
  private readonly test: FrameFilter;

  constructor(filter: string, varying: readonly Field[]) {
    this.test = compileFilter(filter, ({ name, get }) =>
      varying.some((field) => field.name === name) ? undefined : get,
    );
  }

  refuses(batch: AnalyzedBatch, at: number): boolean {
    return (this.known[batch.likenesses[at]!] ||= this.test(batch.frame(at)) ? MAY_PASS : REFUSED) === REFUSED;
  }
}

export class Sieve {
  private readonly byHeader: Verdicts;
  private readonly ofBare: Verdicts;
  private readonly ofPlainData: Verdicts;
  private readonly ofFmData: Verdicts;
  private readonly byColumns: ColumnFilter;
  private readonly bySnaHeaders: ColumnFilter;
  private kind: BatchKind | undefined;

  constructor(filter: string) {
    this.byHeader = new Verdicts(filter, [...OF_DATA, ...PAYLOAD_FIELDS]);
    this.ofBare = new Verdicts(filter, OF_PLACE);
    this.ofPlainData = new Verdicts(filter, OF_DATA);
    this.ofFmData = new Verdicts(filter, [...OF_DATA, ...FM_DATA_HEADERS, ...IBM3270_FIELDS]);
    this.byColumns = new ColumnFilter(filter);
    this.bySnaHeaders = new ColumnFilter(filter, FM_DATA_HEADERS);
  }

  /** The first frame from `from` on that may pass, or the batch's count. */
  next(batch: AnalyzedBatch, from: number): number {
    const { likenesses, count, frames } = batch;
    const refused = this.byHeader.known;
    if (frames.kind !== this.kind) this.turnTo(frames.kind);
    let at = from;
    while (
      at < count &&
      likenesses[at] !== UNLIKE_ANY &&
      (refused[likenesses[at]!] === REFUSED || this.refuses(batch, at))
    )
      at++;
    return at;
  }

  private refuses(batch: AnalyzedBatch, at: number): boolean {
    if (this.byHeader.refuses(batch, at)) return true;
    const content = (batch.likenesses[at]! & HAS_INFO) === 0 ? undefined : batch.contentOf(at);
    if (content === FM_DATA) return this.ofFmData.refuses(batch, at) || this.bySnaHeaders.refuses(batch, at);
    if (content === undefined && this.ofBare.refuses(batch, at)) return true;
    return (content === PLAIN_DATA && this.ofPlainData.refuses(batch, at)) || this.byColumns.refuses(batch, at);
  }

  private turnTo(kind: BatchKind): void {
    if (this.kind && !isSameKind(kind, this.kind)) {
      for (const { known } of [this.byHeader, this.ofBare, this.ofPlainData, this.ofFmData]) known.fill(UNKNOWN);
    }
    this.kind = kind;
  }
}
