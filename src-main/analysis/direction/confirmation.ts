// An I-frame without F, in a secondary's turn, could be the primary sending during the answer. The frames after it
// nearly always show that it is not, at a fiftieth of the cost of a search.
import { NOT_PLAIN } from '../../../src-shared/frame/batch.ts';
import { type Direction, type FrameRecord, type Modulo, isIntact } from '../../../src-shared/frame/record.ts';
import { addressIn, hasPf, isInformation, isRoutine, nrIn, nsIn } from '../routine.ts';

/** A busy round of a few dozen stations. */
const MOST_FRAMES = 256;

/**
 * Takes the headers of routine frames. True if the secondary counts on from the first to its final, or the primary next
 * acknowledges all; undefined if they end too soon to tell.
 */
export function confirmsResponse(headers: Int32Array, from: number, end: number): boolean | undefined {
  const to = Math.min(end, from + MOST_FRAMES);
  const first = headers[from]!;
  let nextNs = nsIn(first);
  let at = from;
  for (; at < to; at++) {
    const header = headers[at]!;
    if (addressIn(header) !== addressIn(first) || nrIn(header) !== nrIn(first)) return false;
    if (isInformation(header) ? nsIn(header) !== nextNs : !hasPf(header)) return false;
    if (!isInformation(header)) break;
    if (hasPf(header)) return true;
    nextNs = (nextNs + 1) & 7;
  }
  while (++at < to) if (addressIn(headers[at]!) === addressIn(first)) return nrIn(headers[at]!) === nextNs;
  return undefined;
}

export interface Numbered {
  n: number;
  frame: FrameRecord;
  modulo: Modulo;
}

/** Holds such a frame and those after it, when they come one at a time. */
export class Confirmation {
  readonly held: Numbered[] = [];
  private readonly headers = new Int32Array(MOST_FRAMES);
  private handOvers = 0;

  /** A first guess at the direction of the next frame, for whoever looks before the verdict. */
  get whoseTurn(): Direction {
    return this.held.length > 0 && this.handOvers % 2 === 1 ? 'command' : 'response';
  }

  /** Returns the verdict on the first, once there is one. */
  add(next: Numbered): boolean | undefined {
    const { frame, modulo } = next;
    const { bytes } = frame;
    const count = this.held.push(next);
    const isReadable = modulo === 8 && isIntact(frame) && bytes.length > 1 && frame.direction === undefined;
    const header = isReadable ? (bytes[0]! << 8) | bytes[1]! : NOT_PLAIN;
    if (!isRoutine(header, bytes.length)) return false;
    this.headers[count - 1] = header;
    this.handOvers = (count > 1 ? this.handOvers : 0) + Number(hasPf(header));
    const mayTell = addressIn(header) === addressIn(this.headers[0]!) || count === MOST_FRAMES;
    return mayTell
      ? (confirmsResponse(this.headers, 0, count) ?? (count < MOST_FRAMES ? undefined : false))
      : undefined;
  }
}
