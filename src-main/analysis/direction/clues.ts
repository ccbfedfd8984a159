import { type Control, FRAME_TYPES, isDefined, parseControl } from '../../../src-shared/frame/control.ts';
import {
  ALL_STATIONS_ADDRESS,
  type Direction,
  type FrameRecord,
  type Modulo,
  isIntact,
} from '../../../src-shared/frame/record.ts';
import { likelySnaDirection } from '../sna-signs.ts';

/** Address, control, FCS and two flags. */
const BARE_FRAME_BYTES = 6;
/** Stations beyond this many share their counts, which only makes those a weaker clue. */
export const MOST_SEATS = 64;

/** The frame types that go one way only. 07 and 43 have a name for each way, and are left out. */
const ONLY_AS = new Map<string, Direction>(
  FRAME_TYPES.filter((type) => isDefined(type, 'command') !== isDefined(type, 'response'))
    .filter((type) => type !== 'RIM' && type !== 'RD')
    .map((type) => [type, isDefined(type, 'command') ? 'command' : 'response']),
);

const LONGEST_GAP_US = 2 ** 30;

/**
 * About log2 of the microseconds since the frame before, shrunk in proportion to the frame's length. It runs straight
 * from each power of two to the next, since a true logarithm would cost as much as all the other clues.
 */
export function gapOf(gapUs: number, infoBytes: number): number {
  const us = 1 + Math.min(LONGEST_GAP_US, (gapUs * BARE_FRAME_BYTES) / (BARE_FRAME_BYTES + infoBytes));
  const doublings = 31 - Math.clz32(us);
  return doublings + us / (1 << doublings) - 1;
}

/** What the latest frame of a port shows, whoever sent it. */
export class Clues {
  /** Missing from a damaged frame, whose address is not to be trusted either. */
  control: Control | undefined;
  address = 0;
  /** Its station's place among those met so far, and their number. */
  seat = 0;
  seats = 0;
  modulo: Modulo = 8;
  /** P/F, as far as it can be read. */
  handsOver = false;
  /** As a poll, any station may answer it. */
  invitesAll = false;
  onlyAs: Direction | undefined;
  likelyAs: Direction | undefined;
  gap = 0;
  /** On a loop: log2 of the microseconds for which the line was idle before the frame. */
  pause = 0;
  hasInfo = false;
  repeatsLastFrame = false;
  /** The frame before was damaged, and no time tells an answer to it from a retry. */
  isUntimedAfterDamage = false;
  isLoop = false;
  /** By address; -1 for a station that has not been met. */
  readonly seatOf = new Int16Array(256).fill(-1);
  previous: FrameRecord | undefined;
  /** The least time that a byte has been seen to take. */
  private byteUs = Infinity;

  load(frame: FrameRecord, modulo: Modulo): void {
    const { bytes } = frame;
    const previous = this.previous ?? frame;
    const seen = parseControl(bytes, modulo, 'response');
    const control = (this.control = isIntact(frame) ? seen : undefined);
    const infoBytes = seen ? bytes.length - 1 - seen.size : 0;
    const gapUs = Math.max(0, frame.timeUs - previous.timeUs) || 0;
    this.address = bytes[0] ?? 0;
    if (control) this.takeSeat();
    this.modulo = modulo;
    this.handsOver = seen !== undefined && (seen.pf || seen.type === 'UP');
    this.invitesAll = this.address === ALL_STATIONS_ADDRESS || seen?.type === 'UP';
    this.onlyAs = control?.format === 'U' ? ONLY_AS.get(control.type) : undefined;
    this.likelyAs = control?.format === 'I' ? likelySnaDirection(bytes, 1 + control.size) : undefined;
    if (control && this.address === ALL_STATIONS_ADDRESS) this.likelyAs = 'command';
    this.gap = gapOf(gapUs, infoBytes);
    this.hasInfo = infoBytes > 0;
    this.repeatsLastFrame = bytes[0] === previous.bytes[0] && bytes[1] === previous.bytes[1];
    this.isLoop ||= control?.type === 'UP' && !control.pf;
    if (this.isLoop && gapUs > 0) this.byteUs = Math.min(this.byteUs, gapUs / (bytes.length + 3));
    this.pause = this.isLoop && gapUs > 0 ? Math.log2(1 + Math.max(0, gapUs - this.byteUs * (bytes.length + 3))) : 0;
    this.isUntimedAfterDamage = gapUs === 0 && !isIntact(previous);
    this.previous = frame;
  }

  private takeSeat(): void {
    if (this.seatOf[this.address]! < 0) {
      this.seatOf[this.address] = this.seats < MOST_SEATS ? this.seats++ : this.address % MOST_SEATS;
    }
    this.seat = this.seatOf[this.address]!;
  }
}
