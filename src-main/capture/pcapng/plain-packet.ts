import { MAX_PACKET_BYTES } from '../link-types.ts';
import { BLOCK, FLAG, OPTION, PACKET_OPTION, padded } from './layout.ts';

/** Type, length, interface, time, and the lengths captured and on the line. */
const HEADER_BYTES = 28;
const TRAILER_BYTES = 4;
const NUMBER_OPTION_BYTES = 8;

/** A packet block that is sound and uncut, flags no error, and has no option but its flags and marks. */
export class PlainPacket {
  interfaceId = 0;
  timeHigh = 0;
  timeLow = 0;
  /** The packet's bytes. */
  start = 0;
  end = 0;
  /** One of the two directions of FLAG, or 0. */
  way = 0;
  marks = 0;
  blockEnd = 0;

  constructor(private readonly littleEndian: boolean) {}

  /** False if the block at `at` is any other, or is not all there. */
  load(view: DataView, at: number): boolean {
    const { littleEndian } = this;
    const start = at + HEADER_BYTES;
    if (start > view.byteLength || view.getInt32(at, littleEndian) !== BLOCK.packet) return false;
    const blockBytes = view.getInt32(at + 4, littleEndian);
    const length = view.getInt32(at + 20, littleEndian);
    if (length < 0 || length > MAX_PACKET_BYTES || view.getInt32(at + 24, littleEndian) !== length) return false;
    if (blockBytes < HEADER_BYTES + padded(length) + TRAILER_BYTES || blockBytes > view.byteLength - at) return false;
    const optionsEnd = at + blockBytes - TRAILER_BYTES;
    if (view.getInt32(optionsEnd, littleEndian) !== blockBytes) return false;

    let option = start + padded(length);
    let flags = 0;
    let marks = 0;
    for (; option + NUMBER_OPTION_BYTES <= optionsEnd; option += NUMBER_OPTION_BYTES) {
      const code = view.getUint16(option, littleEndian);
      if (view.getUint16(option + 2, littleEndian) !== 4) return false;
      if (code === PACKET_OPTION.flags && flags === 0) flags = view.getInt32(option + 4, littleEndian);
      else if (code === PACKET_OPTION.marks) marks |= view.getInt32(option + 4, littleEndian);
      else return false;
    }
    const isEnded = option === optionsEnd || (option + 4 === optionsEnd && view.getInt32(option) === OPTION.end);
    this.interfaceId = view.getInt32(at + 8, littleEndian);
    this.timeHigh = view.getUint32(at + 12, littleEndian);
    this.timeLow = view.getUint32(at + 16, littleEndian);
    this.start = start;
    this.end = start + length;
    this.way = flags & FLAG.directionMask;
    this.marks = marks;
    this.blockEnd = at + blockBytes;
    return isEnded && flags >>> 0 < FLAG.crcError && this.way !== FLAG.directionMask;
  }
}
