import type { Profile } from '../../../src-shared/decode/analyzed-frame.ts';
import { type Control, parseControl } from '../../../src-shared/frame/control.ts';
import { wasDropped } from '../../../src-shared/frame/faults.ts';
import {
  type EventRecord,
  type FrameRecord,
  type Modulo,
  type PortRecord,
  isIntact,
} from '../../../src-shared/frame/record.ts';
import type { Annotations } from '../annotations.ts';

export const PRIMARY = 0;
export const SECONDARY = 1;
export type End = typeof PRIMARY | typeof SECONDARY;

export type Note = PortRecord | EventRecord;

/** A frame's place in the capture. */
export interface Moment {
  readonly n: number;
  readonly timeUs: number;
}

export function peerOf(end: End): End {
  return end === PRIMARY ? SECONDARY : PRIMARY;
}

/** The frame that is being followed. One object serves for all of them, so nobody may keep it. */
export class Step implements Moment {
  n = 0;
  timeUs = 0;
  record!: FrameRecord;
  address = 0;
  /** Who sent it. */
  end: End = PRIMARY;
  isInferred = false;
  modulo: Modulo = 8;
  profile: Profile = 'plain';
  isEcho = false;
  /** It is one of many that are not SDLC. */
  isForeign = false;
  /** zscope kept the frame from its receiver on purpose. */
  isDropped = false;
  /** What the control field seems to be, even in a damaged frame. */
  apparent: Control | undefined;
  /** Of an intact frame only. */
  control: Control | undefined;
  infoBytes = 0;

  load(n: number, record: FrameRecord, annotations: Annotations): void {
    const isResponse = annotations.isResponse(n);
    this.n = n;
    this.timeUs = record.timeUs;
    this.record = record;
    this.address = record.bytes[0] ?? 0;
    this.end = isResponse ? SECONDARY : PRIMARY;
    this.isInferred = record.direction === undefined || record.directionInferred === true;
    this.modulo = annotations.moduloOf(n);
    this.profile = annotations.profileOf(n);
    this.isEcho = annotations.isEcho(n);
    this.isForeign = annotations.isForeign(n);
    this.isDropped = wasDropped(record);
    this.apparent = parseControl(record.bytes, this.modulo, isResponse ? 'response' : 'command');
    this.control = isIntact(record) ? this.apparent : undefined;
    this.infoBytes = this.apparent ? (record.originalLength ?? record.bytes.length) - 1 - this.apparent.size : 0;
  }
}
