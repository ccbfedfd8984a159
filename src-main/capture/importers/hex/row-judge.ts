// Tells frames from numbers and words that look like hex, by how the other lines of the same log are written.
import { FLAG, unescaped, withoutFlags } from '../../../../src-shared/frame/escapes.ts';
import { ALL_STATIONS_ADDRESS, MIN_FRAME_BYTES } from '../../../../src-shared/frame/record.ts';
import { endsAsFrame, isBareFrame, isLegalFrame, looksLikeCabinetFrame } from '../frame-signs.ts';
import type { LogLine, Row } from './log-line.ts';

/** A `part` is hex, but would not be believed by itself. It may continue a frame. */
export type Verdict = 'frame' | 'part' | 'none';

type RowLine = LogLine & { row: Row };

const isMost = <T>(items: readonly T[], test: (item: T) => boolean): boolean =>
  items.filter(test).length > items.length / 2;
const isTelling = (bytes: Uint8Array): boolean => isBareFrame(bytes) || looksLikeCabinetFrame(bytes);

function isProven({ bytes }: Row): boolean {
  const inner = withoutFlags(bytes);
  const isFlagged = bytes[0] === FLAG && bytes.at(-1) === FLAG && inner.length >= MIN_FRAME_BYTES;
  return isFlagged || endsAsFrame(inner) || endsAsFrame(unescaped(inner));
}

export class RowJudge {
  /** Whether the log says who sent each frame. */
  readonly isLabelled: boolean;
  private readonly isJoined: boolean;
  private readonly hasPlainRows: boolean;
  /** The stations that the log surely talks to. */
  private readonly addresses = new Set<number | undefined>();

  /** `trustsAll` is for a user who has said that the file is hex text. */
  constructor(
    sample: readonly LogLine[],
    private readonly trustsAll: boolean,
  ) {
    const rows = sample.filter((line): line is RowLine => line.row !== undefined && line.row.standing !== 'prose');
    const plain = rows.filter(({ row }) => row.standing === 'plain' && row.bytes.length >= MIN_FRAME_BYTES);
    const sure = plain.filter(({ row }) => !row.doubt || isProven(row));
    const typical = sure.length > 0 ? sure : plain;
    const labelled = typical.filter(({ sender }) => sender);
    this.isLabelled = labelled.length > 1 || labelled.length > typical.length / 2;
    this.isJoined = isMost(this.isLabelled ? labelled : typical, ({ row }) => row.isJoined);
    this.hasPlainRows = sure.length > 0;
    for (const line of sure) if (this.isTypical(line)) this.addresses.add(withoutFlags(line.row.bytes)[0]);

    // A station's address comes again and again, before control fields that make sense.
    const byAddress = new Map<number | undefined, Uint8Array[]>();
    for (const { row } of rows) {
      const bytes = withoutFlags(row.bytes);
      const isYear = row.isJoined && bytes.length === 2 && /^(19|20)/.test(bytes[0]!.toString(16));
      const isWords = row.doubt === 'letters' && bytes[0] !== ALL_STATIONS_ADDRESS;
      if (isYear || isWords || bytes.length < MIN_FRAME_BYTES) continue;
      if (!byAddress.get(bytes[0])?.push(bytes)) byAddress.set(bytes[0], [bytes]);
    }
    const isAlone = plain.length === 1 && sample.filter((line) => !line.isFurniture).length === 1;
    for (const [address, frames] of byAddress) {
      if ((frames.length > 1 || isAlone) && frames.some(isTelling) && isMost(frames, isLegalFrame))
        this.addresses.add(address);
    }
  }

  verdict(line: LogLine): Verdict {
    const { row, sender } = line;
    if (!row) return 'none';
    const { standing, doubt, isJoined } = row;
    if (standing === 'prose') return !this.hasPlainRows && isProven(row) ? 'frame' : 'none';
    const bytes = withoutFlags(row.bytes);
    const isFamiliar = this.addresses.has(bytes[0]) || (bytes[0] === ALL_STATIONS_ADDRESS && this.addresses.size > 0);
    if (standing === 'named') {
      if (this.isLabelled && !sender) return 'none';
      return isProven(row) || (isFamiliar && isLegalFrame(bytes) && (sender || !this.hasPlainRows)) ? 'frame' : 'none';
    }
    if (isProven(row) || (isFamiliar && (!doubt || isLegalFrame(bytes) || this.isTypical(line)))) return 'frame';
    if (bytes.length >= MIN_FRAME_BYTES && this.isTypical(line)) {
      if (!doubt || (this.trustsAll && !this.hasPlainRows)) return 'frame';
      if (
        !isJoined &&
        this.addresses.size > 0 &&
        (sender && bytes.length > 3 ? isLegalFrame(bytes) : (sender || doubt === 'digits') && isTelling(bytes))
      )
        return 'frame';
    }
    return 'part';
  }

  /** Whether a row is written as the log's frames are. */
  isTypical({ row, sender }: LogLine): boolean {
    return (row!.isJoined === this.isJoined || row!.bytes.length === 1) && (sender !== undefined || !this.isLabelled);
  }
}
