import type { Control } from '../../src-shared/frame/control.ts';
import { type Annotations, IDLE } from './annotations.ts';
import { type Run, addressIn, hasPf, isInformation, nrIn } from './routine.ts';
import { PRIMARY, type Step } from './tracker/step.ts';

const UNKNOWN = -1;
const BUSY = -2;

/** Finds, on one port, each poll and final that moved nothing and acknowledged nothing new. */
export class IdleFinder {
  /** A poll that is idle if its final is; 0 while there is none. */
  private openPoll = 0;
  private openPollAddress = 0;
  private isMidTurn = false;
  /** The poll and final after damage or data show what became of it, even if they acknowledge nothing. */
  private followsDamage = false;
  private readonly followsData = new Uint8Array(256);
  /** The last N(R) that each end of each link sent, or BUSY after RNR. */
  private readonly lastNr = new Int8Array(2 * 256).fill(UNKNOWN);

  constructor(private readonly annotations: Annotations) {}

  /** Takes a frame that the tracker has judged. */
  follow({ n, record, address, end, control }: Step): void {
    const poll = this.openPoll;
    this.openPoll = 0;
    if (!control) {
      this.followsDamage = true;
      // Other drops may be polled before the station that it seems to be for.
      this.followsData[address] = 1;
      return;
    }

    const isCheckpoint = this.noteCheckpoint(address, end, control);
    const isNews = this.noteState(address, end, control) || isCheckpoint;
    const isBare = (control.type === 'RR' && control.pf) || control.type === 'UP';
    const isQuiet =
      isBare && !isNews && (!this.isMidTurn || control.type === 'UP') && !record.comment && !record.injected;
    this.isMidTurn = !control.pf && control.type !== 'UP';
    if (!isQuiet || this.annotations.isMarked(n)) return;
    if (control.type === 'UP' && !control.pf) {
      // A loop's poll needs no answer, and is idle once the next one shows that it got none.
      if (poll !== 0 && address === this.openPollAddress) this.annotations.setIdle(poll);
    } else if (end !== PRIMARY) {
      if (poll === 0 || address !== this.openPollAddress) return;
      this.annotations.setIdle(poll);
      return this.annotations.setIdle(n);
    }
    this.openPoll = n;
    this.openPollAddress = address;
  }

  /** `follow` for routine frames. */
  followRoutine(run: Run, first: number, to: number): void {
    const earlierPoll = this.openPoll;
    this.markRoutine(run, first, to);
    if (earlierPoll !== 0 && run.batch.isResponse[first] === 1 && run.bits[first - run.from]! & IDLE)
      this.annotations.setIdle(earlierPoll);
  }

  private markRoutine({ batch: { headers, isResponse }, firstN, from, bits }: Run, first: number, to: number): void {
    const { followsData, lastNr } = this;
    for (let at = first; at < to; at++) {
      const header = headers[at]!;
      const address = addressIn(header);
      const end = isResponse[at]!;
      const before = lastNr[2 * address + end]!;
      const isNews =
        this.followsDamage || followsData[address] === 1 || (before !== UNKNOWN && before !== nrIn(header));
      const isQuiet = !isInformation(header) && hasPf(header) && !isNews && !this.isMidTurn;
      const isIdle = isQuiet && end !== PRIMARY && this.openPoll !== 0 && address === this.openPollAddress;
      lastNr[2 * address + end] = nrIn(header);
      if (end !== PRIMARY) this.followsDamage = false;
      if (end !== PRIMARY || isInformation(header)) followsData[address] = 1 - end;
      this.isMidTurn = !hasPf(header);
      this.openPoll = isQuiet && end === PRIMARY ? firstN + at : 0;
      if (this.openPoll !== 0) this.openPollAddress = address;
      if (!isIdle) continue;
      bits[at - from]! |= IDLE;
      if (at > first) bits[at - from - 1]! |= IDLE;
    }
  }

  /** The frame that may yet turn out idle, or 0. */
  get undecided(): number {
    return this.openPoll;
  }

  giveUp(): void {
    this.openPoll = 0;
  }

  private noteCheckpoint(address: number, end: number, { type }: Control): boolean {
    if (type === 'I' && end === PRIMARY) this.followsData[address] = 1;
    const isCheckpoint = type === 'RR' && (this.followsDamage || this.followsData[address] === 1);
    if (end !== PRIMARY) {
      this.followsDamage = false;
      this.followsData[address] = 0;
    }
    return isCheckpoint;
  }

  /** Says whether the frame changes what its sender last reported. */
  private noteState(address: number, end: number, { type, nr }: Control): boolean {
    if (type === 'UA') this.lastNr.fill(0, 2 * address, 2 * address + 2);
    if (nr === undefined) return type !== 'UP';
    const before = this.lastNr[2 * address + end];
    this.lastNr[2 * address + end] = type === 'RNR' ? BUSY : nr;
    return before !== UNKNOWN && before !== nr;
  }
}
