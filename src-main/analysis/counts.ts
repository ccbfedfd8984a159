// The sequence numbers of one link under one reading, packed into a number so that readings are cheap to copy:
// a byte each for the primary's next N(S) and last N(R), then the same for the secondary.
import { type Control, sequenceDistance } from '../../src-shared/frame/control.ts';
import type { Modulo } from '../../src-shared/frame/record.ts';

export const UNKNOWN_COUNTS = -1;
const UNKNOWN = 0xff;

/** In the units of line-reading.ts. */
const COST = { strayCount: 4.5, retransmission: 3, fullWindow: 1, leftUnacknowledged: 0.2 };

/** Swaps the two ends for a response, so that the sender's counts are the low half. Doing it again undoes it. */
const fromSender = (counts: number, isCommand: boolean): number =>
  isCommand ? counts : (counts << 16) | (counts >>> 16);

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
    else if (peerLastNr !== UNKNOWN && sequenceDistance(peerLastNr, ns, modulo) === modulo - 1) cost += COST.fullWindow;
  }
  if (lastNr === UNKNOWN || nr === peerNextNs) return cost;
  if (sequenceDistance(lastNr, nr, modulo) > sequenceDistance(lastNr, peerNextNs, modulo))
    return cost + COST.strayCount;
  return pf && type === 'RR' ? cost + COST.leftUnacknowledged : cost;
}

export function countsAfter(packed: number, { ns, nr, type }: Control, isCommand: boolean, modulo: Modulo): number {
  if (nr === undefined) return type === 'UA' ? 0 : packed;
  const counts = fromSender(packed, isCommand);
  const nextNs = ns === undefined ? counts & 0xff : (ns + 1) & (modulo - 1);
  const peerNextNs = ((counts >> 16) & 0xff) === UNKNOWN ? nr : (counts >> 16) & 0xff;
  return fromSender((counts & 0xff00_0000) | (peerNextNs << 16) | (nr << 8) | nextNs, isCommand);
}
