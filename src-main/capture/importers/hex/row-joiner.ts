// Puts together the rows of a frame that a log spreads over several lines.
import { concatBytes, sameBytes } from '../../../../src-shared/base/bytes.ts';
import { FLAG } from '../../../../src-shared/frame/escapes.ts';
import { MAX_FRAME_BYTES } from '../../../../src-shared/frame/record.ts';
import { endsAsFrame } from '../frame-signs.ts';
import type { LogLine, Row } from './log-line.ts';
import type { RowJudge } from './row-judge.ts';
import type { Stamp } from './timestamps.ts';
import type { Sender } from './words.ts';

/** Bytes that a log shows as one piece: a frame, several, or a part of a stream. */
export interface Chunk {
  bytes: Uint8Array;
  stamp?: Stamp;
  sender?: Sender;
  /** The line that it is, if it would be believed only inside a stream. */
  doubtful?: LogLine;
  /** It grew too long, and the next chunk goes on with it. */
  isUnfinished?: boolean;
}

interface Open extends Omit<Chunk, 'bytes'> {
  rows: Uint8Array[];
  length: number;
  indent: number;
  /** Where the next row of a dump would start. */
  nextOffset?: number;
  isInBrackets: boolean;
}

/** Room for the longest frame with every byte escaped. */
const MAX_CHUNK_BYTES = 2 * MAX_FRAME_BYTES + 8;
const NARROWEST_ROW = 8;
/** hexdump's star stands for rows that repeat the one above. */
const REPEAT_MARK = /^\s*\*\s*$/;
const LAST_OFFSET = /^\s*(0[0-9a-f]{5,7})\s*$/i;

const offsetsIn = (digits: string): number[] => [16, 10, 8].map((base) => parseInt(digits, base));
const isOffset = (row: Row): boolean => row.number !== undefined && (row.number.length > 2 || /:\s*$/.test(row.before));

export class RowJoiner {
  /** The bytes in a full row, if the log wraps its frames. */
  private readonly width: number;
  private readonly startBytes = new Set<number | undefined>();
  private readonly isDump: boolean;
  private open: Open | undefined;
  private heading: Pick<Chunk, 'stamp' | 'sender'> & { isInBrackets?: boolean; label?: LogLine } = {};
  private repeats = false;
  private offsetBase = 0;
  private last: { number?: number; address?: number } = {};

  constructor(
    sample: readonly LogLine[],
    private readonly judge: RowJudge,
    private readonly onChunk: (chunk: Chunk) => void,
    private readonly onSkipped: (line: LogLine) => void,
  ) {
    const rows = sample.flatMap(({ row }) => (row?.standing === 'plain' ? row : []));
    const width = rows.reduce((widest, { bytes }) => Math.max(widest, bytes.length), NARROWEST_ROW);
    const isUsual = width % 8 === 0 || width % 10 === 0 || width === 12 || judge.isLabelled;
    const fullRows = rows.filter(({ bytes }) => bytes.length === width).length;
    this.width = fullRows < rows.length && (isUsual || fullRows > rows.length / 2) ? width : NaN;
    rows.forEach(({ bytes }, i) => rows[i - 1]?.bytes.length !== width && this.startBytes.add(bytes[0]));
    const offsets = rows.filter(isOffset).map(({ number }) => number!);
    this.isDump = offsets.some((digits) => /^0+$/.test(digits)) && offsets.every((digits) => /[08]$/.test(digits));
  }

  add(line: LogLine): void {
    const { open } = this;
    const lastOffset = open?.nextOffset === undefined ? undefined : LAST_OFFSET.exec(line.text)?.[1];
    if (lastOffset !== undefined) return this.endDump(open!, lastOffset);
    if (open?.nextOffset !== undefined && REPEAT_MARK.test(line.text)) return void (this.repeats = true);

    const verdict = this.judge.verdict(line);
    if (verdict === 'none') return this.addWords(line);
    const row = this.withoutLeadingNumber(line.row!);
    const isFirstOfDump = isOffset(row) && /^0+$/.test(row.number!);
    if (open && !isFirstOfDump && this.continues(open, line, row)) {
      this.append(open, row.bytes);
      if (open.isInBrackets && line.opens < 0) this.flush();
      return;
    }

    const followsShortRow = open !== undefined && offsetsIn(row.number ?? '').includes(open.nextOffset!);
    const stream = followsShortRow ? open.nextOffset : 0;
    this.flush();
    // A row whose start is missing from the dump.
    if (this.isDump && isOffset(row) && !isFirstOfDump && !followsShortRow) return this.onSkipped(line);
    const { stamp = this.heading.stamp, sender = this.heading.sender } = line;
    const isInBrackets =
      line.opens > 0 || (line.opens === 0 && this.heading.isInBrackets === true && !/[{[]/.test(row.before));
    const isAnnounced =
      (this.heading.sender !== undefined && !this.judge.isLabelled) ||
      isInBrackets ||
      (isFirstOfDump && row.number!.length > 2);
    if (line.sender) this.dropLabel();
    this.heading = { stamp: line.stamp ? undefined : stamp };
    if (verdict === 'part' && !isAnnounced) return this.onChunk({ bytes: row.bytes, stamp, sender, doubtful: line });
    const nextOffset = isFirstOfDump || followsShortRow ? stream : undefined;
    this.open = { rows: [], length: 0, stamp, sender, indent: row.indent, nextOffset, isInBrackets };
    this.append(this.open, row.bytes);
  }

  /** Ends the open chunk, unless more rows of it are likely to come. */
  flushIfComplete(): void {
    if (!this.open?.isInBrackets && this.open?.rows.at(-1)?.length !== this.width) this.flush();
  }

  end(): void {
    this.flush();
    this.dropLabel();
  }

  private flush(): void {
    const { open } = this;
    this.open = undefined;
    this.repeats = false;
    if (open && open.length > 0) this.onChunk(chunkOf(open));
  }

  private addWords(line: LogLine): void {
    const isRemark = line.opens === 0 && !line.sender && !line.stamp;
    if (!(this.open?.isInBrackets && isRemark) && !(this.open?.nextOffset && isRemark)) this.flush();
    const isKept = line.isFurniture && !line.sender;
    if (!isKept) this.dropLabel();
    this.heading = {
      label: isKept ? this.heading.label : line.isFurniture ? line : undefined,
      stamp: line.stamp ?? this.heading.stamp,
      sender: isKept ? this.heading.sender : line.isFurniture ? line.sender : undefined,
      isInBrackets: line.opens > 0 || (isRemark && this.heading.isInBrackets),
    };
    if (!line.isFurniture) this.onSkipped(line);
  }

  /** A line such as "Sent 12 bytes" turned out to head nothing. */
  private dropLabel(): void {
    if (this.heading.label) this.onSkipped(this.heading.label);
    this.heading.label = undefined;
  }

  private continues(open: Open, line: LogLine, row: Row): boolean {
    const previous = open.rows.at(-1)!;
    if (open.nextOffset !== undefined && isOffset(row)) {
      const isFull = previous.length >= NARROWEST_ROW && (previous.length % 4 === 0 || previous.length === this.width);
      return isFull && this.reachOffset(open, row.number!) === open.nextOffset;
    }
    if (line.sender || line.stamp || /[\p{L}{[]/u.test(row.before.replace(/\bb$/, '')) || isOffset(row)) return false;
    if (open.isInBrackets) return !row.after.startsWith('"') && !row.isJoined;
    const isFull = previous.length === this.width;
    const isIndented = row.indent > open.indent && previous.length >= NARROWEST_ROW;
    if (!isFull && !isIndented) return false;
    if (open.rows[0]![0] === FLAG) return true;
    if (open.rows.length < 64 && endsAsFrame(concatBytes(open.rows))) return false;
    return (isFull && (open.sender !== undefined || isIndented)) || !this.startBytes.has(row.bytes[0]);
  }

  /** Reads an offset in the base that the dump uses, and fills in the rows that a star stood for. */
  private reachOffset(open: Open, digits: string): number {
    const offsets = offsetsIn(digits);
    if (!this.repeats && offsets.includes(open.nextOffset!)) this.offsetBase = offsets.indexOf(open.nextOffset!);
    const offset = offsets[this.offsetBase]!;
    const repeated = open.rows.at(-1)!;
    if (this.repeats && offset - open.nextOffset! <= MAX_FRAME_BYTES) {
      while (open.nextOffset! + repeated.length <= offset) this.append(open, repeated);
    }
    this.repeats = false;
    return offset;
  }

  /** A dump of 16-bit words pads an odd last byte, and its last offset tells. */
  private endDump(open: Open, digits: string): void {
    this.reachOffset(open, digits);
    const last = open.rows.at(-1)!;
    const isPadded = offsetsIn(digits).includes(open.nextOffset! - 1) && sameBytes(last.subarray(-1), Uint8Array.of(0));
    if (isPadded) open.rows[open.rows.length - 1] = last.subarray(0, -1);
    this.flush();
  }

  private append(open: Open, bytes: Uint8Array): void {
    if (open.length > MAX_CHUNK_BYTES) {
      this.onChunk({ ...chunkOf(open), isUnfinished: true });
      open.rows = [];
      open.length = 0;
    }
    open.rows.push(bytes);
    open.length += bytes.length;
    if (open.nextOffset !== undefined) open.nextOffset += bytes.length;
  }

  /** In a log that puts a number before each frame, those from 10 to 99 look like a first byte. */
  private withoutLeadingNumber(row: Row): Row {
    const { bytes } = row;
    const { number, address } = this.last;
    const leading = Number(bytes[0]!.toString(16).replace('e', 'x'));
    const hidesNumber =
      row.number === undefined &&
      number !== undefined &&
      bytes.length > 2 &&
      leading >= 10 &&
      (leading === number + 1 || leading === bytes.length - 1 || (bytes[1] === address && bytes[0] !== address));
    const rest = hidesNumber ? { ...row, bytes: bytes.subarray(1) } : row;
    const stated = /(?<![\w.])\d{1,3} $/.test(row.before) ? Number(row.number) : undefined;
    this.last = { number: hidesNumber ? leading : stated, address: rest.bytes[0] };
    return rest;
  }
}

function chunkOf({ rows, stamp, sender }: Open): Chunk {
  return { bytes: rows.length === 1 ? rows[0]! : concatBytes(rows), stamp, sender };
}
