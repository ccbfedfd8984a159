// The sequence numbers of one link under one reading, packed into a number so that readings are cheap to copy:
// a byte each for the primary's next N(S) and last N(R), then the same for the secondary.
import { type Control, sequenceDistance } from '../../../src-shared/frame/control.ts';
import type { Modulo } from '../../../src-shared/frame/record.ts';
import { isInformation, nrIn, nsIn } from '../routine.ts';

export const UNKNOWN_COUNTS = -1;
const UNKNOWN = 0xff;
/** Set on a last N(R) that did not fit. */
const STRAY = 0x80;

/** In the units of line-reading.ts. */
const COST = { strayCount: 4.5, retransmission: 3, fullWindow: 1, leftUnacknowledged: 0.2 };

/** Swaps the two ends for a response, so that the sender's counts are the low half. Doing it again undoes it. */
const fromSender = (counts: number, isCommand: boolean): number =>
  isCommand ? counts : (counts << 16) | (counts >>> 16);

export const withEndsSwapped = (counts: number): number => fromSender(counts, false);

/** Whether an N(R) acknowledges what the peer has not sent. After one that did, only the peer's own count fits. */
function isStray(nr: number, lastNr: number, peerNextNs: number, modulo: Modulo): boolean {
  if (lastNr === UNKNOWN || nr === peerNextNs) return false;
  return lastNr >= STRAY || sequenceDistance(lastNr, nr, modulo) > sequenceDistance(lastNr, peerNextNs, modulo);
}

export function countsCost(packed: number, { ns, nr, pf, type }: Control, isCommand: boolean, modulo: Modulo): number {
  if (nr === undefined) return 0;
  const counts = fromSender(packed, isCommand);
  const nextNs = counts & 0xff;
  const lastNr = (counts >> 8) & 0xff;
  const peerNextNs = (counts >> 16) & 0xff;
  const peerLastNr = counts >>> 24;
  let cost = 0;
  if (ns !== undefined && nextNs !== UNKNOWN) {
    if (ns !== nextNs) cost += ns === peerLastNr ? COST.retransmission : COST.strayCount;
    else if (peerLastNr < STRAY && sequenceDistance(peerLastNr, ns, modulo) === modulo - 1) cost += COST.fullWindow;
  }
  // The same stray N(R) again is the same fault, and is paid for once.
  if (isStray(nr, lastNr, peerNextNs, modulo)) return lastNr === (nr | STRAY) ? cost : cost + COST.strayCount;
  return pf && type === 'RR' && lastNr !== UNKNOWN && nr !== peerNextNs ? cost + COST.leftUnacknowledged : cost;
}

/** Whether the sender could have meant these numbers, be it as a retransmission. */
export function fitsCounts(packed: number, control: Control, isCommand: boolean, modulo: Modulo): boolean {
  return countsCost(packed, control, isCommand, modulo) < COST.strayCount;
}

/** `countsAfter` for a routine frame that is next in line and acknowledges all; UNKNOWN_COUNTS for any other. */
export function countsAfterRoutine(packed: number, header: number, isCommand: boolean): number {
  const counts = fromSender(packed, isCommand);
  const nextNs = counts & 0xff;
  const fillsWindow = counts >>> 24 === ((nextNs + 1) & 7);
  if (nrIn(header) !== ((counts >> 16) & 0xff)) return UNKNOWN_COUNTS;
  if (isInformation(header) && (nsIn(header) !== nextNs || fillsWindow)) return UNKNOWN_COUNTS;
  const sent = isInformation(header) ? (nextNs + 1) & 7 : nextNs;
  return fromSender((counts & ~0xffff) | (nrIn(header) << 8) | sent, isCommand);
}

export function countsAfter(packed: number, { ns, nr, type }: Control, isCommand: boolean, modulo: Modulo): number {
  if (nr === undefined) return type === 'UA' ? 0 : packed;
  const counts = fromSender(packed, isCommand);
  const nextNs = ns === undefined ? counts & 0xff : (ns + 1) & (modulo - 1);
  const peerNextNs = ((counts >> 16) & 0xff) === UNKNOWN ? nr : (counts >> 16) & 0xff;
  const lastNr = isStray(nr, (counts >> 8) & 0xff, peerNextNs, modulo) ? nr | STRAY : nr;
  return fromSender((counts & 0xff00_0000) | (peerNextNs << 16) | (lastNr << 8) | nextNs, isCommand);
}
