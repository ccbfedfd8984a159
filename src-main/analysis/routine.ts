// Nearly all of a capture is routine: polls, acknowledgments and data on sound links in modulo 8. Each stage of the
// analysis has a second entry, which takes a run of such frames straight from a batch and stops at the first that needs
// thought. It must leave its stage just as the general entry would; test/analysis/batches.test.ts holds it to that.
//
// These loops share little code with the general ones, so that the compiler meets no rare branch in them.
import { type FrameBatch, NOT_PLAIN } from '../../src-shared/frame/batch.ts';
import { PF_BIT } from '../../src-shared/frame/control.ts';
import { ALL_STATIONS_ADDRESS, MIN_FRAME_BYTES } from '../../src-shared/frame/record.ts';

/** A shorter run is not worth starting. */
export const LEAST_ROUTINE_FRAMES = 8;

const TYPE_BITS = 0x0f;
const RR = 0x01;

// The parts of a batch's header. A routine frame that is not an I-frame is an RR.
export const addressIn = (header: number): number => header >> 8;
export const isInformation = (header: number): boolean => (header & 1) === 0;
export const hasPf = (header: number): boolean => (header & PF_BIT) !== 0;
export const nsIn = (header: number): number => (header >> 1) & 7;
export const nrIn = (header: number): number => (header >> 5) & 7;

/** A plain I-frame, or a plain RR with nothing after it, for a single station. */
export function isRoutine(header: number, length: number): boolean {
  if (header === NOT_PLAIN || addressIn(header) === ALL_STATIONS_ADDRESS) return false;
  return isInformation(header) || ((header & TYPE_BITS) === RR && length === MIN_FRAME_BYTES);
}

/** Where a batch stands in the capture. */
export interface Run {
  readonly batch: FrameBatch;
  /** The number of the batch's first frame. */
  readonly firstN: number;
  /** The run starts at this frame of the batch. */
  readonly from: number;
  /** The annotations of the frames from there on, as far as the run may go. */
  readonly bits: Uint8Array;
}
