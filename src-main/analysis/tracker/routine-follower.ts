// What Turns, Station and Flow do with a routine frame on a steady link, in one loop. See ../routine.ts.
import { mayBeNegativeResponse } from '../../../src-shared/decode/protocols/sna.ts';
import { MIN_FRAME_BYTES } from '../../../src-shared/frame/record.ts';
import type { Links } from '../links.ts';
import { type Run, addressIn, hasPf, isInformation, nrIn, nsIn } from '../routine.ts';
import type { PortLedger } from '../statistics/ledger.ts';
import type { Flow } from './flow.ts';
import type { Sightings } from './sightings.ts';
import type { Station } from './station.ts';
import { type End, PRIMARY, SECONDARY } from './step.ts';
import type { Turns } from './turns.ts';
import { fingerprintOf } from './window.ts';

const LARGEST_WINDOW = 7;

export class RoutineFollower {
  /** The stations that this call has found steady, which they then stay. */
  private readonly met: Station[] = [];
  private readonly isMet = new Uint8Array(256);

  constructor(
    private readonly stations: readonly (Station | undefined)[],
    private readonly turns: Turns,
    private readonly sightings: Sightings,
    private readonly links: Links,
    private readonly ledger: PortLedger,
  ) {}

  /** Returns where it stopped. */
  follow(run: Run, from: number, to: number, keepsLinks: boolean): number {
    const end = this.followFrames(run, from, to, keepsLinks ? this.links : undefined);
    for (const station of this.met.splice(0)) {
      this.isMet[station.address] = 0;
      for (const flow of station.flows) takeFingerprints(flow, run, from);
    }
    return end;
  }

  private meet(station: Station): boolean {
    if (!station.isSteady) return false;
    this.isMet[station.address] = 1;
    this.met.push(station);
    return true;
  }

  private followFrames({ batch, firstN }: Run, from: number, to: number, links: Links | undefined): number {
    const { block, headers, starts, ends, timesUs, isResponse } = batch;
    const { stations, turns, isMet, ledger } = this;
    const keepsStatistics = !ledger.isUnread;
    const gapAt = this.sightings.gapAt[PRIMARY];
    let at = from;
    for (; at < to; at++) {
      const header = headers[at]!;
      const station = stations[addressIn(header)];
      if (station === undefined || (isMet[addressIn(header)] === 0 && !this.meet(station))) break;
      const { poll, tally } = station;
      const end = isResponse[at] as End;
      const own = station.flows[end];
      const peer = station.flows[1 - end]!;
      const infoAt = starts[at]! + MIN_FRAME_BYTES;
      const infoBytes = ends[at]! - infoAt;

      const isInTurn = turns.polled === (end === PRIMARY ? undefined : station) && poll.isOpen === (end === SECONDARY);
      const acknowledged = (nrIn(header) - peer.window.oldest) & 7;
      if (!isInTurn || acknowledged > peer.window.next - peer.window.oldest) break;
      if (isInformation(header) && (!isNext(own, nsIn(header)) || mayBeNegativeResponse(block, infoAt, ends[at]!)))
        break;

      const n = firstN + at;
      const timeUs = timesUs[at]!;
      if (keepsStatistics)
        ledger.countFrame(tally, end, isInformation(header) ? 'I' : 'RR', timeUs, MIN_FRAME_BYTES + infoBytes, false);
      if (end === PRIMARY) {
        station.commandWith[header & 0xff] = n;
        if (hasPf(header)) {
          if (keepsStatistics && poll.n !== 0) tally.addPollCycle(Math.max(0, timeUs - poll.timeUs));
          tally.polls++;
          poll.begin(n, timeUs, isInformation(header) ? 'I' : 'RR');
          turns.polled = station;
        }
      } else {
        links?.answer(poll.n, n, hasPf(header));
        if (!poll.isAnswered) {
          const responseUs = poll.timeAnswer(timeUs);
          links?.timeAnswer(poll.n, responseUs);
          if (keepsStatistics) tally.addAnswer(timeUs, responseUs);
        }
        if (hasPf(header)) {
          poll.isOpen = false;
          turns.polled = undefined;
          if (gapAt < poll.n) turns.turnEndedAt = n;
        }
      }

      if (isInformation(header)) {
        send(own, n);
        if (keepsStatistics) tally.addGoodput(timeUs, infoBytes);
      } else station.hasConversed[end] = true;
      if (acknowledged > 0) acknowledge(peer, acknowledged, n, links);
      peer.resends.answerAt = peer.lastAcknowledgmentAt = n;
      if (!hasPf(header)) continue;
      own.checkpointAt = n;
      if (peer.checkpointAt > peer.confirmedAt) peer.confirmedAt = peer.checkpointAt;
    }
    return at;
  }
}

/** Whether an I-frame is the next in line, with room for it in the window. */
function isNext({ window, limit }: Flow, ns: number): boolean {
  const room = Math.min(LARGEST_WINDOW, limit?.frames ?? LARGEST_WINDOW) - (window.next - window.oldest);
  return ns === (window.next & 7) && room > 0;
}

/** Left until the end, when all but the last few of the I-frames no longer have a slot. */
function takeFingerprints({ window }: Flow, { batch: { block, starts, ends }, firstN }: Run, from: number): void {
  for (const slot of window.slots) {
    const at = slot.first - firstN;
    if (at < from) continue;
    const infoAt = starts[at]! + MIN_FRAME_BYTES;
    slot.print = fingerprintOf(block, infoAt, ends[at]!, ends[at]! - infoAt);
  }
}

function send(flow: Flow, n: number): void {
  const { window } = flow;
  window.slots[window.next & 7]!.begin(n);
  window.cursor = ++window.next;
  flow.lastSentAt = n;
}

function acknowledge({ window }: Flow, count: number, n: number, links: Links | undefined): void {
  window.oldestBefore = window.oldest;
  for (let left = count; left > 0; left--) {
    const slot = window.slots[window.oldest++ & 7]!;
    slot.acknowledgedBy = n;
    links?.acknowledge(slot.first, slot.last, n);
  }
}
