// What a line delivers and a capture holds. These types take any bytes at all; only stations insist on legal frames.
import { FCS_RESIDUE, FCS_SIZE, fcsRegister } from './fcs.ts';

/** A command goes from the primary, a response from a secondary. */
export type Direction = 'command' | 'response';
export type Modulo = 8 | 128;
export type LineEncoding = 'nrz' | 'nrzi';
export type FcsState = 'good' | 'bad' | 'absent';
/** `overlong` was cut at MAX_FRAME_BYTES; `unaligned` did not end on a whole byte. */
export type Damage = 'aborted' | 'short' | 'overlong' | 'unaligned';

export const ALL_STATIONS_ADDRESS = 0xff;
/** Address and control. */
export const MIN_FRAME_BYTES = 2;
/** A stream that never closes its frame is cut here. The longest field that HP's stations take is 8,192 bytes. */
export const MAX_FRAME_BYTES = 65_535;

export interface LineFrame {
  /** Address, control and information, without flags or FCS. Of an aborted or short frame, all that arrived. */
  bytes: Uint8Array;
  fcs: FcsState;
  /** The FCS that arrived, where it is bad and known. */
  receivedFcs?: number;
  damage?: Damage;
}

export interface FrameRecord extends LineFrame {
  kind: 'frame';
  /** When the frame ended: whole microseconds since 1970, or since the start where the source has no date. */
  timeUs: number;
  port: string;
  direction?: Direction;
  /** The direction was worked out, not observed. */
  directionInferred?: boolean;
  /** The size on the line, where the capture kept less. Cut short by a capture is not malformed. */
  originalLength?: number;
  /** The fault that zscope itself put on this frame, in words. */
  injected?: string;
  comment?: string;
}

export const SIGNAL_NAMES = ['rts', 'cts', 'dcd', 'dsr', 'dtr', 'ri'] as const;
/** Modem signals. One that the adapter cannot read is left out. */
export type Signals = Partial<Record<(typeof SIGNAL_NAMES)[number], boolean>>;

/** What is known about a port. It comes before the port's frames, and again when the port is set up anew. */
export interface PortRecord {
  kind: 'port';
  timeUs: number;
  port: string;
  description?: string;
  rateBps?: number;
  /** Start/stop framing, which spends ten bits or so on a byte. */
  startStop?: boolean;
  /** Settings that the frames alone do not show. `role` is that of our own end, the only one that `window` limits. */
  stations?: { address: number; modulo: Modulo; window: number; role?: 'primary' | 'secondary' }[];
}

export type LineEvent =
  | { event: 'signals'; signals: Signals }
  /** Frames missing from the capture, and why. */
  | { event: 'frames-lost'; count: number; cause: string }
  /** Damaged frames that the adapter counted but did not deliver. */
  | { event: 'frames-discarded'; count: number; cause: 'bad-fcs' | 'aborted' | 'short-or-aborted' }
  | { event: 'line-down'; cause: string }
  | { event: 'line-up' };

export type EventRecord = { kind: 'event'; timeUs: number; port: string } & LineEvent;

export type CaptureRecord = FrameRecord | PortRecord | EventRecord;

/** Takes records in order. Nobody changes a record or its bytes afterwards, so a sink may keep them. */
export interface RecordSink {
  write(record: CaptureRecord): void;
}

/** By address, then by control byte. */
const BARE_FRAMES = new Array<(Uint8Array | undefined)[] | undefined>(256);

/** A frame's bytes out of a larger block. Most are just address and control, which share one array for each pair. */
export function frameBytes(block: Uint8Array, start: number, end: number): Uint8Array {
  if (end - start !== MIN_FRAME_BYTES) return block.subarray(start, end);
  const ofAddress = (BARE_FRAMES[block[start]!] ??= new Array<undefined>(256));
  return (ofAddress[block[start + 1]!] ??= Uint8Array.of(block[start]!, block[start + 1]!));
}

/** Judges what stood between two flags, FCS included. The result shares the bytes. */
export function frameWithFcs(block: Uint8Array, start = 0, end = block.length): LineFrame {
  if (end - start < MIN_FRAME_BYTES + FCS_SIZE) {
    return { bytes: block.subarray(start, end), fcs: 'absent', damage: 'short' };
  }
  const fcsAt = end - FCS_SIZE;
  const bytes = frameBytes(block, start, fcsAt);
  if (fcsRegister(block, start, end) === FCS_RESIDUE) return { bytes, fcs: 'good' };
  return { bytes, fcs: 'bad', receivedFcs: block[fcsAt]! | (block[fcsAt + 1]! << 8) };
}

/** Judges a frame from a source that carries no FCS. */
export function frameWithoutFcs(bytes: Uint8Array): LineFrame {
  return bytes.length < MIN_FRAME_BYTES ? { bytes, fcs: 'absent', damage: 'short' } : { bytes, fcs: 'absent' };
}

/** Whether a station would act on the frame. */
export function isIntact(frame: Pick<LineFrame, 'fcs' | 'damage'>): boolean {
  return frame.fcs !== 'bad' && frame.damage === undefined;
}

export function opposite(direction: Direction): Direction {
  return direction === 'command' ? 'response' : 'command';
}
