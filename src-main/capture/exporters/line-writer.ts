// A frame as one line. This is the hot path of `zscope decode`, so it writes bytes, and keeps those that repeat.
import { hexByte } from '../../../src-shared/base/hex.ts';
import { Phrase } from '../../../src-shared/base/text-bytes.ts';
import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import { isCabinetBus } from '../../../src-shared/decode/protocols/cabinet.ts';
import { summarize, writeSummary } from '../../../src-shared/decode/summary.ts';
import { MIN_FRAME_BYTES, isIntact } from '../../../src-shared/frame/record.ts';
import { type AnalyzedBatch, HAS_INFO, IS_RESPONSE, UNLIKE_ANY } from '../../analysis/analyzed-batch.ts';
import type { ByteWriter } from '../byte-writer.ts';
import { controlText } from './control-text.ts';
import { LineStart } from './line-start.ts';
import { printableJson } from './printable-json.ts';
import { hasDate } from './time-text.ts';

const CONTROL_WIDTH = 9;
/** Far more than a real line has. Noise could fill every row of every port. */
const MOST_KEPT_ROWS = 1024;
/** The bits of a way of showing a header. */
const WAY = { response: 1, inferred: 2, whole: 4, dated: 8 } as const;
const WAYS = 16;

/** A row for each address and way of showing it, and in that an entry for each control byte. */
type Columns = ((Phrase | undefined)[] | undefined)[];

/** Has no information field and nothing remarked of it, so its header alone decides its summary. */
function isPlain({ record, findings }: AnalyzedFrame): boolean {
  const isUnmarked = findings.length === 0 && record.injected === undefined && record.originalLength === undefined;
  return record.bytes.length === MIN_FRAME_BYTES && isUnmarked && isIntact(record);
}

export class LineWriter {
  private readonly start: LineStart;
  private readonly end: Phrase;
  /** What follows the time: up to the summary, or for a plain frame to the end. */
  private readonly columnsByPort = new Map<string, Columns>();
  private port: string | undefined;
  private portColumns: Columns = [];
  private keptRows = 0;

  /** Every line ends in `ending`. */
  constructor(
    private readonly out: ByteWriter,
    private readonly ending: string,
  ) {
    this.start = new LineStart(out);
    this.end = new Phrase(ending);
  }

  write(frame: AnalyzedFrame): void {
    const isWhole = isPlain(frame);
    this.start.write(frame.n, frame.record.timeUs);
    this.out.phrase(this.columnsOf(frame, isWhole));
    if (isWhole) return;
    writeSummary(frame, this.out);
    this.out.phrase(this.end);
  }

  writeBatch(batch: AnalyzedBatch): void {
    for (let at = 0; (at = this.writeFamiliar(batch, at)) < batch.count; at++) this.write(batch.frame(at));
  }

  /** Goes on for as long as the frames' columns are kept, and returns where it stopped. */
  private writeFamiliar(batch: AnalyzedBatch, from: number): number {
    const { likenesses, count, firstN } = batch;
    const { kind, headers, timesUs } = batch.frames;
    const { out, start, portColumns } = this;
    if (kind.port !== this.port) return from;
    const inferred = kind.directions === 'observed' ? 0 : WAY.inferred;
    let at = from;
    for (; at < count && likenesses[at] !== UNLIKE_ANY; at++) {
      const hasInfo = (likenesses[at]! & HAS_INFO) !== 0;
      const way =
        (likenesses[at]! & IS_RESPONSE ? WAY.response : 0) |
        inferred |
        (hasInfo ? 0 : WAY.whole) |
        (hasDate(timesUs[at]!) ? WAY.dated : 0);
      const columns = portColumns[(way << 8) | (headers[at]! >> 8)]?.[headers[at]! & 0xff];
      if (columns === undefined) break;
      start.write(firstN + at, timesUs[at]!);
      out.phrase(columns);
      if (!hasInfo) continue;
      batch.writeSummary(at, out);
      out.phrase(this.end);
    }
    return at;
  }

  private columnsOf(frame: AnalyzedFrame, isWhole: boolean): Phrase {
    const { record, modulo, profile, direction, directionInferred } = frame;
    const { port, bytes, damage } = record;
    const followFromHeader = modulo === 8 && !damage && bytes.length >= MIN_FRAME_BYTES && !isCabinetBus(profile);
    if (!followFromHeader) return this.newColumns(frame, isWhole);
    if (port !== this.port || this.keptRows >= MOST_KEPT_ROWS) this.turnTo(port);
    const way =
      (direction === 'response' ? WAY.response : 0) |
      (directionInferred ? WAY.inferred : 0) |
      (isWhole ? WAY.whole : 0) |
      (hasDate(record.timeUs) ? WAY.dated : 0);
    const row = (this.portColumns[(way << 8) | bytes[0]!] ??= this.newRow());
    return (row[bytes[1]!] ??= this.newColumns(frame, isWhole));
  }

  private turnTo(port: string): void {
    if (this.keptRows >= MOST_KEPT_ROWS) {
      this.columnsByPort.clear();
      this.keptRows = 0;
    }
    if (!this.columnsByPort.has(port)) this.columnsByPort.set(port, new Array<undefined>(WAYS * 256));
    this.port = port;
    this.portColumns = this.columnsByPort.get(port)!;
  }

  private newRow(): (Phrase | undefined)[] {
    this.keptRows++;
    return new Array<undefined>(256);
  }

  private newColumns(frame: AnalyzedFrame, isWhole: boolean): Phrase {
    const { port, bytes, timeUs } = frame.record;
    const name = /^[\w.:/#-]+$/.test(port) ? port : printableJson(port);
    const way = (frame.direction === 'command' ? 'P>S' : 'S>P') + (frame.directionInferred ? '?' : ' ');
    const address = bytes.length > 0 ? hexByte(bytes[0]!) : '  ';
    const text = `${hasDate(timeUs) ? 'Z' : ''}  ${name}  ${way} ${address}  ${controlText(frame).padEnd(CONTROL_WIDTH)}  `;
    return new Phrase(isWhole ? text + summarize(frame) + this.ending : text);
  }
}
