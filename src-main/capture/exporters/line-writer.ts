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
/** Far more than a real line has. Noise could make millions. */
const MOST_KEPT = 16_384;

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
  private readonly portNumbers = new Map<string, number>();
  private readonly port: { name?: string; number: number } = { name: undefined, number: 0 };
  /** What follows the time, by `keyOf`: up to the summary, or for a plain frame to the end. */
  private readonly columns = new Map<number, Phrase>();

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
    const key = this.keyOf(frame, isWhole);
    if (key === undefined) return this.newColumns(frame, isWhole);
    let columns = this.columns.get(key);
    if (columns) return columns;
    if (this.columns.size === MOST_KEPT) this.columns.clear();
    this.columns.set(key, (columns = this.newColumns(frame, isWhole)));
    return columns;
  }

  private newColumns(frame: AnalyzedFrame, isWhole: boolean): Phrase {
    const { port, bytes } = frame.record;
    const name = /^[\w.:/#-]+$/.test(port) ? port : printableJson(port);
    const way = (frame.direction === 'command' ? 'P>S' : 'S>P') + (frame.directionInferred ? '?' : ' ');
    const address = bytes.length > 0 ? hexByte(bytes[0]!) : '  ';
    const text = `${this.isDated ? 'Z' : ''}  ${name}  ${way} ${address}  ${controlText(frame).padEnd(WIDTH.control)}  `;
    return new Phrase(isWhole ? text + summarize(frame) + this.ending : text);
  }

  /** Undefined where the columns depend on more than the first two bytes. */
  private keyOf(
    { record, modulo, profile, direction, directionInferred }: AnalyzedFrame,
    isWhole: boolean,
  ): number | undefined {
    const { port, bytes, damage } = record;
    if (modulo !== 8 || damage || bytes.length < MIN_FRAME_BYTES || isCabinetBus(profile)) return undefined;
    if (port !== this.port.name) {
      if (!this.portNumbers.has(port)) this.portNumbers.set(port, this.portNumbers.size);
      this.port.name = port;
      this.port.number = this.portNumbers.get(port)!;
    }
    const flags =
      (direction === 'command' ? 1 : 0) | (directionInferred ? 2 : 0) | (isWhole ? 4 : 0) | (this.isDated ? 8 : 0);
    return this.port.number * 0x100000 + ((flags << 16) | (bytes[0]! << 8) | bytes[1]!);
  }
}
