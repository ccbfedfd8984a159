// A frame as one line. This is the hot path of `zscope decode`, so it writes bytes, and keeps those that repeat.
import { hexByte } from '../../../src-shared/base/hex.ts';
import { Phrase } from '../../../src-shared/base/text-bytes.ts';
import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import { isCabinetBus } from '../../../src-shared/decode/protocols/cabinet.ts';
import { summarize, writeSummary } from '../../../src-shared/decode/summary.ts';
import { MIN_FRAME_BYTES, isIntact } from '../../../src-shared/frame/record.ts';
import type { ByteWriter } from '../byte-writer.ts';
import { controlText } from './control-text.ts';
import { printableJson } from './printable-json.ts';
import { TimeText, hasDate } from './time-text.ts';

const WIDTH = { number: 7, time: 12, control: 9 };
const FRACTION_DIGITS = 6;
const SPACE = 0x20;
const ZERO = 0x30;
/** Far more than a real line has. Noise could fill every row of every port. */
const MOST_KEPT_ROWS = 1024;
const WAYS = 16;

/** A row for each address and way of showing it, and in that an entry for each control byte. */
type Columns = ((Phrase | undefined)[] | undefined)[];

/** Has no information field and nothing remarked of it, so its header alone decides its summary. */
function isPlain({ record, findings }: AnalyzedFrame): boolean {
  const isUnmarked = findings.length === 0 && record.injected === undefined && record.originalLength === undefined;
  return record.bytes.length === MIN_FRAME_BYTES && isUnmarked && isIntact(record);
}

export class LineWriter {
  private readonly times = new TimeText();
  private second = NaN;
  private upToFraction = new Phrase('');
  private isDated = false;
  /** What follows the time: up to the summary, or for a plain frame to the end. */
  private readonly columnsByPort = new Map<string, Columns>();
  private port: string | undefined;
  private portColumns: Columns = [];
  private keptRows = 0;

  /** Every line ends in `ending`. */
  constructor(
    private readonly out: ByteWriter,
    private readonly ending: string,
  ) {}

  write(frame: AnalyzedFrame): void {
    const { out } = this;
    out.digits(frame.n, WIDTH.number, SPACE);
    this.writeTime(frame.record.timeUs);
    const isWhole = isPlain(frame);
    out.phrase(this.columnsOf(frame, isWhole));
    if (isWhole) return;
    writeSummary(frame, out);
    out.text(this.ending);
  }

  private writeTime(timeUs: number): void {
    const second = Math.floor(timeUs / 1e6);
    if (second !== this.second || timeUs < 0) {
      const text = `  ${this.times.of(timeUs).padStart(WIDTH.time)}`;
      this.second = second;
      this.isDated = hasDate(timeUs);
      this.upToFraction = new Phrase(text.slice(0, text.indexOf('.') + 1));
    }
    this.out.phrase(this.upToFraction);
    this.out.digits(Math.floor(timeUs < 0 ? -timeUs % 1e6 : timeUs - second * 1e6), FRACTION_DIGITS, ZERO);
  }

  private columnsOf(frame: AnalyzedFrame, isWhole: boolean): Phrase {
    const { record, modulo, profile, direction, directionInferred } = frame;
    const { port, bytes, damage } = record;
    const followFromHeader = modulo === 8 && !damage && bytes.length >= MIN_FRAME_BYTES && !isCabinetBus(profile);
    if (!followFromHeader) return this.newColumns(frame, isWhole);
    if (port !== this.port || this.keptRows >= MOST_KEPT_ROWS) this.turnTo(port);
    const way =
      (direction === 'command' ? 1 : 0) | (directionInferred ? 2 : 0) | (isWhole ? 4 : 0) | (this.isDated ? 8 : 0);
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
    const { port, bytes } = frame.record;
    const name = /^[\w.:/#-]+$/.test(port) ? port : printableJson(port);
    const way = (frame.direction === 'command' ? 'P>S' : 'S>P') + (frame.directionInferred ? '?' : ' ');
    const address = bytes.length > 0 ? hexByte(bytes[0]!) : '  ';
    const text = `${this.isDated ? 'Z' : ''}  ${name}  ${way} ${address}  ${controlText(frame).padEnd(WIDTH.control)}  `;
    return new Phrase(isWhole ? text + summarize(frame) + this.ending : text);
  }
}
