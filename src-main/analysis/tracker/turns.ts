// Whose turn it is on a port: which poll each response answers, and which polls got none.
//
// A poll is judged only when later frames show that the primary gave up on it. SDLC does not number its polls, so for
// a while afterwards a response may still be its late answer.
import { type CabinetBus, describeCabinetCommand } from '../../../src-shared/decode/protocols/cabinet.ts';
import { type FrameType, UNNUMBERED } from '../../../src-shared/frame/control.ts';
import { ALL_STATIONS_ADDRESS } from '../../../src-shared/frame/record.ts';
import * as words from '../findings/words.ts';
import type { Links } from '../links.ts';
import type { Poll } from './poll.ts';
import type { Sightings } from './sightings.ts';
import type { Station } from './station.ts';
import { PRIMARY, SECONDARY, type Step } from './step.ts';

const MOST_PASSED_OVER = 256;
const ANY_POLL = 'a poll';

function nameOf({ bus, cabinetType, type }: Poll): string {
  if (bus) return describeCabinetCommand(bus, cabinetType);
  return type in UNNUMBERED ? type : ANY_POLL;
}

export class Turns {
  /** While the adapter hears itself, its station takes echoes for answers and the turns mean nothing. */
  isMuted = false;
  /** The station that was polled last, until its final. */
  polled: Station | undefined;
  /** Stations whose poll was still open when another was polled. */
  private readonly passedOver: Station[] = [];
  /** A poll that any station may answer. */
  private invitation: Poll | undefined;
  /** On a loop many polls are open at once, and the answers come with the go-ahead after UP. */
  private isLoop = false;
  turnEndedAt = 0;
  private isAnyPolled = false;
  private isAnyHeard = false;

  constructor(
    private readonly links: Links,
    private readonly sightings: Sightings,
  ) {}

  /** Polls and finals have been taking turns, and no verdict is pending. */
  get isSteady(): boolean {
    const isOrdinary = !this.isMuted && !this.isLoop && this.invitation === undefined;
    return isOrdinary && this.isAnyPolled && this.isAnyHeard && this.passedOver.length === 0;
  }

  poll(station: Station, step: Step, type: FrameType, bus?: CabinetBus): void {
    const { poll, tally } = station;
    const invitesAll = type === 'UP' || station.address === ALL_STATIONS_ADDRESS;
    const isOptional = station.address === ALL_STATIONS_ADDRESS || (type === 'UP' && !step.control!.pf);
    if (poll.isOpen) this.giveUp(station);
    if (type === 'UP' && isOptional) this.isLoop = true;
    if (this.polled?.poll.isOpen && !this.isLoop) this.passedOver.push(this.polled);
    if (this.passedOver.length > MOST_PASSED_OVER) this.giveUpPassedOver();

    tally.polls++;
    if (poll.n !== 0) tally.addPollCycle(Math.max(0, step.timeUs - poll.timeUs));
    poll.begin(step.n, step.timeUs, type);
    poll.bus = bus;
    poll.cabinetType = bus ? step.record.bytes[2]! : 0;
    poll.isOpen = !isOptional;
    poll.dropped = step.isDropped ? step.n : 0;
    this.polled = isOptional ? undefined : station;
    if (invitesAll || !this.isLoop) this.invitation = invitesAll ? poll : undefined;
    this.isAnyPolled = true;
  }

  /** Whether a response from this station would have a poll to answer. */
  expects(station: Station): boolean {
    const { poll } = station;
    // The capture may have begun among the answers that a loop's poll brings from many stations.
    const mayPrecedeCapture = !this.isAnyPolled && !station.isHeard[SECONDARY];
    return mayPrecedeCapture || poll.isOpen || poll.owed > 0 || this.invitation !== undefined || this.mayHaveMissedPoll;
  }

  /** Takes a response, and returns the command that it answers where that is certain. */
  answer(station: Station, step: Step, isFinal: boolean): FrameType | undefined {
    const { poll } = station;
    if (this.passedOver.length > 0) this.giveUpPassedOver();
    if (step.isDropped) {
      poll.dropped ||= step.n;
      return undefined;
    }
    this.isAnyHeard = true;
    const isCertain = poll.owed === 0 && this.sightings.gapAt[PRIMARY] < poll.n;
    if (poll.isOpen) {
      this.link(poll, station, step, isFinal);
      if (isFinal && poll.owed > 0) poll.catchUp(step.control!.type, station.isResending);
      if (isFinal) this.close(station, step.n);
      return isCertain && !this.isLoop ? poll.type : undefined;
    }
    if (this.invitation) {
      this.link(this.invitation, station, step, isFinal);
      if (this.polled?.poll === this.invitation) this.close(this.polled, step.n);
      station.troubles[SECONDARY].clear('no-response');
    } else if (poll.owed > 0) this.answerLate(station, step, isFinal);
    else if (isFinal) this.turnEndedAt = step.n;
    return undefined;
  }

  /** Takes a response that nothing invited. */
  intrude(station: Station, step: Step): void {
    const { type, pf } = step.control!;
    const { polled } = this;
    this.giveUpPassedOver();
    if (this.isMuted) return;
    if (!polled) {
      station.troubles[SECONDARY].raise(
        'unpolled-response',
        step,
        words.unpolledResponse(type, () => this.isAnyPolled),
      );
      return;
    }
    // It is kept with the polled station, whose next proper answer ends it.
    const explain = words.wrongAddress(polled.address, polled.poll.n);
    polled.troubles[SECONDARY].raise('wrong-address', step, explain).address = station.address;
    polled.poll.isExcused = true;
    this.links.answer(polled.poll.n, step.n, pf);
  }

  /** A frame that could not be read may have been the answer. */
  excuse(): void {
    if (this.polled) this.polled.poll.isExcused = true;
  }

  giveUpPassedOver(): void {
    for (const station of this.passedOver) {
      if (station.poll.isOpen && station !== this.polled && !this.isLoop) this.giveUp(station);
    }
    this.passedOver.length = 0;
  }

  private get mayHaveMissedPoll(): boolean {
    return (
      this.sightings.gapAt[PRIMARY] >= this.turnEndedAt && (this.polled?.poll.n ?? 0) <= this.sightings.gapAt[PRIMARY]
    );
  }

  private link(poll: Poll, station: Station, { n, timeUs }: Step, isFinal: boolean): void {
    this.links.answer(poll.n, n, isFinal);
    if (poll.isAnswered) return;
    const responseUs = poll.timeAnswer(timeUs);
    this.links.timeAnswer(poll.n, responseUs);
    station.tally.addAnswer(timeUs, responseUs);
  }

  private close(station: Station, n: number): void {
    const { poll } = station;
    poll.isOpen = false;
    if (this.sightings.gapAt[PRIMARY] < poll.n) this.turnEndedAt = n;
    if (this.polled === station) this.polled = undefined;
    station.troubles[SECONDARY].clear('no-response');
  }

  private giveUp(station: Station): void {
    const { poll } = station;
    poll.giveUp();
    if (poll.isExcused || this.isMuted) return;
    station.tally.unansweredPolls++;
    const silence = {
      poll: nameOf(poll),
      wasHeard: station.isHeard[SECONDARY],
      isAnyHeard: () => this.isAnyHeard,
      isPartial: poll.isAnswered,
      dropped: poll.dropped,
    };
    const trouble = station.troubles[SECONDARY].raise('no-response', poll, words.noResponse(silence));
    let name = poll.missed?.trouble === trouble ? poll.missed.name : silence.poll;
    // The finding counts every poll, so it may name one only if all are alike.
    if (name !== silence.poll && name !== ANY_POLL) {
      name = ANY_POLL;
      trouble.reword(words.noResponse({ ...silence, poll: name }));
    }
    poll.missed = { trouble, timeUs: poll.timeUs, name };
  }

  private answerLate(station: Station, step: Step, isFinal: boolean): void {
    const { poll } = station;
    poll.missed?.trouble.reword(words.lateResponse(step.n, step.timeUs - poll.missed.timeUs));
    poll.missed = undefined;
    this.links.answer(poll.n, step.n, false);
    if (isFinal) poll.owed--;
  }
}
