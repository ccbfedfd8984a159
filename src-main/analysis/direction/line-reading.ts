// One way of reading a port's frames as commands and responses, and how much it has to explain away.
//
// NRM is nearly symmetric. What tells its ends apart is that some unnumbered frames go one way only, that only a
// primary changes address or speaks again after silence, and that each end keeps its own counts and its own pace.
import type { FrameBatch } from '../../../src-shared/frame/batch.ts';
import { MIN_FRAME_BYTES } from '../../../src-shared/frame/record.ts';
import { addressIn, hasPf, isInformation } from '../routine.ts';
import { type Clues, MOST_SEATS, gapOf } from './clues.ts';
import { confirmsResponse } from './confirmation.ts';
import { UNKNOWN_COUNTS, countsAfter, countsAfterRoutine, countsCost, fitsCounts, withEndsSwapped } from './counts.ts';

/** Roughly, minus the logarithm of how likely each thing is. */
const COST = {
  wrongWay: 20,
  unpolledResponse: 7,
  wrongAddress: 7,
  pollOverAnswer: 6,
  lateResponse: 3,
  movedOnUnanswered: 3,
  /** A line that has been seen to send both ways at once will do so again. */
  firstCommandDuringAnswer: 2.5,
  commandDuringAnswer: 0.05,
  unlikelySender: 1.5,
  timedOut: 1.5,
  damagedPfBit: 1,
  answeredDamagedPoll: 1,
  retriedDamagedPoll: 0.5,
  slowerThanPrimary: 0.5,
  startsWithResponse: 0.2,
  answerOffPacePerDoubling: 0.4,
  /** A primary polls at once when there is work and pauses when there is none, so its pace says little. */
  pollOffPacePerDoubling: 0.015,
  hastyLoopCyclePerDoubling: 0.2,
};

/** Gaps are kept as log2 of microseconds. A gap this many doublings past the usual answer is a timeout. */
const TIMEOUT_DOUBLINGS = 3;
const SHORTEST_TIMEOUT = Math.log2(50_000);
const TIMEOUT_BEFORE_ANY_ANSWER = Math.log2(400_000);
const LONGEST_LOOP_PAUSE = Math.log2(500_000);
/** A line is again taken to go by turns after this many I-frames with no command during an answer. */
const FRAMES_TO_FORGET_FULL_DUPLEX = 64;
const PACE_LEARNING_RATE = 0.1;
const SEATS_WORTH_A_COPY = 16;
const UNKNOWN = -1;

/** Who has the turn, where that is not the address of one secondary. */
const PRIMARY = 256;
const ANY_STATION = 257;
const NOT_YET_KNOWN = 258;

function mixed(counts: number, seat: number): number {
  const spread = Math.imul(counts ^ (counts >>> 15), 0x2c1b3c6d + 2 * seat);
  return Math.imul(spread ^ (spread >>> 13), 0x297a2d39);
}

export class LineReading {
  cost = 0;
  /** Two readings with the same signature will judge the frames to come alike, so the dearer one can go. */
  signature = 0;
  private turn = NOT_YET_KNOWN;
  private turnJustPassed = false;
  /** For how many more I-frames the line counts as one that sends both ways at once. */
  private fullDuplexFrames = 0;
  /** The usual gap before each end takes its turn. */
  private primaryPace = UNKNOWN;
  private secondaryPace = UNKNOWN;
  private readonly counts = new Int32Array(MOST_SEATS).fill(UNKNOWN_COUNTS);
  private countsSignature = 0;

  /** With nothing else to go by, an answer follows its poll sooner than the next poll follows the answer. */
  get finalCost(): number {
    const isSlower = this.primaryPace !== UNKNOWN && this.secondaryPace > this.primaryPace + 1;
    return this.cost + (isSlower ? COST.slowerThanPrimary : 0);
  }

  /** The cost so far, with one more frame read this way. */
  costWith(clues: Clues, isCommand: boolean, handsOver: boolean): number {
    const { control, onlyAs, likelyAs } = clues;
    const other = isCommand ? 'response' : 'command';
    let cost = this.cost + (isCommand ? this.commandCost(clues, handsOver) : this.responseCost(clues));
    if (handsOver !== clues.handsOver) cost += COST.damagedPfBit;
    if (onlyAs === other) cost += COST.wrongWay;
    if (likelyAs === other) cost += COST.unlikelySender;

    const pace = isCommand ? this.primaryPace : this.secondaryPace;
    if (pace !== UNKNOWN && this.showsPace(clues, isCommand)) {
      const weight = isCommand ? COST.pollOffPacePerDoubling : COST.answerOffPacePerDoubling;
      cost += weight * Math.min(Math.abs(clues.gap - pace), TIMEOUT_DOUBLINGS);
    }
    return control ? cost + countsCost(this.counts[clues.seat]!, control, isCommand, clues.modulo) : cost;
  }

  get isPrimarysTurn(): boolean {
    return this.turn === PRIMARY;
  }

  get isFullDuplex(): boolean {
    return this.fullDuplexFrames > 0;
  }

  /** Whether the frame is a numbered one from the end whose turn it is, in time and with fitting counts. */
  fitsPlainly(clues: Clues): boolean {
    const { control } = clues;
    if (!control || control.format === 'U' || clues.isLoop || clues.invitesAll) return false;
    if (!control.pf && (this.isFullDuplex || control.format !== 'I')) return false;
    const isCommand = this.isPrimarysTurn;
    if (!isCommand && (this.turn !== clues.address || this.isLate(clues))) return false;
    return countsCost(this.counts[clues.seat]!, control, isCommand, clues.modulo) === 0;
  }

  /** Of a frame that fits plainly: whether it could as well be the primary sending during the answer. */
  mayInterrupt({ control, seat, modulo }: Clues): boolean {
    return !control!.pf && !this.isPrimarysTurn && fitsCounts(this.counts[seat]!, control!, true, modulo);
  }

  /** For the only reading, whose signature therefore does not matter. */
  takePlainly(clues: Clues): void {
    const { control, seat } = clues;
    const isCommand = this.isPrimarysTurn;
    this.learnPace(this, clues, isCommand);
    this.counts[seat] = countsAfter(this.counts[seat]!, control!, isCommand, clues.modulo);
    this.turnJustPassed = control!.pf;
    if (control!.pf) this.turn = isCommand ? clues.address : PRIMARY;
  }

  /** `takePlainly` for routine frames, which get their directions in the batch. Returns where it stopped. */
  takeRoutine(batch: FrameBatch, from: number, to: number, seatOf: Int16Array, previousUs: number): number {
    const { headers, starts, ends, timesUs, isResponse } = batch;
    const { counts } = this;
    let at = from;
    for (; at < to; at++) {
      const header = headers[at]!;
      const seat = seatOf[addressIn(header)]!;
      const isCommand = this.turn === PRIMARY;
      if (seat < 0 || !(hasPf(header) || isInformation(header))) break;
      const infoBytes = ends[at]! - starts[at]! - MIN_FRAME_BYTES;
      const gap = gapOf(
        Math.max(0, at === from ? timesUs[at]! - previousUs : timesUs[at]! - timesUs[at - 1]!),
        infoBytes,
      );
      if (!isCommand && (this.turn !== addressIn(header) || gap > timeoutAt(this.secondaryPace))) break;
      const after = countsAfterRoutine(counts[seat]!, header, isCommand);
      if (after === UNKNOWN_COUNTS || !(isCommand || hasPf(header) || confirmsResponse(headers, at, to))) break;

      if (this.turnJustPassed && infoBytes === 0) {
        if (isCommand) this.primaryPace = learned(this.primaryPace, gap);
        else this.secondaryPace = learned(this.secondaryPace, gap);
      }
      counts[seat] = after;
      isResponse[at] = isCommand ? 0 : 1;
      this.turnJustPassed = hasPf(header);
      if (hasPf(header)) this.turn = isCommand ? addressIn(header) : PRIMARY;
    }
    return at;
  }

  /** Becomes the other way to read a line with one station: each end is taken for the other. */
  mirror(other: LineReading, address: number): void {
    const counts = other.counts[0]!;
    this.counts[0] = withEndsSwapped(counts);
    this.countsSignature = other.countsSignature ^ mixed(counts, 0) ^ mixed(this.counts[0], 0);
    this.turn = other.isPrimarysTurn ? address : PRIMARY;
    this.turnJustPassed = other.turnJustPassed;
    this.fullDuplexFrames = 0;
    this.primaryPace = other.secondaryPace;
    this.secondaryPace = other.primaryPace;
  }

  /** Starts to become an earlier reading with one more frame: just enough to have its signature. */
  sign(earlier: LineReading, clues: Clues, isCommand: boolean, handsOver: boolean): void {
    const { control, seat } = clues;
    const before = earlier.counts[seat]!;
    const after = control ? countsAfter(before, control, isCommand, clues.modulo) : before;
    this.counts[seat] = after;
    this.countsSignature = earlier.countsSignature ^ (after === before ? 0 : mixed(before, seat) ^ mixed(after, seat));
    this.turn = earlier.turnAfter(clues, isCommand, handsOver);
    this.signature = (this.countsSignature >> 2) ^ this.turn;
  }

  /** Does the rest, for a reading that is kept. */
  complete(earlier: LineReading, clues: Clues, isCommand: boolean, handsOver: boolean): void {
    const { counts } = this;
    const signed = counts[clues.seat]!;
    if (clues.seats > SEATS_WORTH_A_COPY) counts.set(earlier.counts);
    else for (let seat = 0; seat < clues.seats; seat++) counts[seat] = earlier.counts[seat]!;
    counts[clues.seat] = signed;
    this.turnJustPassed = handsOver;
    const interrupts = isCommand && !handsOver && earlier.turn < PRIMARY && !earlier.isLate(clues);
    this.fullDuplexFrames = interrupts
      ? FRAMES_TO_FORGET_FULL_DUPLEX
      : Math.max(0, earlier.fullDuplexFrames - Number(clues.hasInfo));
    this.primaryPace = earlier.primaryPace;
    this.secondaryPace = earlier.secondaryPace;
    this.learnPace(earlier, clues, isCommand);
  }

  private learnPace(earlier: LineReading, clues: Clues, isCommand: boolean): void {
    if (earlier.showsPace(clues, isCommand)) {
      if (isCommand) this.primaryPace = learned(this.primaryPace, clues.gap);
      // The same poll again and again, a T1 apart, must not come to look like a slow answer.
      else if (!(clues.repeatsLastFrame && earlier.isLate(clues)))
        this.secondaryPace = learned(this.secondaryPace, clues.gap);
    }
  }

  private turnAfter(clues: Clues, isCommand: boolean, handsOver: boolean): number {
    const addressed = clues.control ? clues.address : ANY_STATION;
    if (clues.isLoop) return !isCommand || (clues.invitesAll && handsOver) ? ANY_STATION : PRIMARY;
    if (!isCommand) return handsOver ? PRIMARY : this.turn < PRIMARY ? this.turn : addressed;
    if (handsOver) return clues.invitesAll ? ANY_STATION : addressed;
    // In full duplex, the answer to a poll from before the capture may be still to come.
    return this.turn;
  }

  private commandCost(clues: Clues, isPoll: boolean): number {
    const { turn } = this;
    if (turn === PRIMARY || turn === NOT_YET_KNOWN) return 0;
    // A loop's cycle starts after its longest pause.
    if (clues.isLoop) return COST.hastyLoopCyclePerDoubling * Math.max(0, LONGEST_LOOP_PAUSE - clues.pause);
    if (!isPoll && this.isFullDuplex) return COST.commandDuringAnswer;
    if (this.isLate(clues)) return COST.timedOut;
    if (clues.isUntimedAfterDamage && turn === ANY_STATION) return COST.retriedDamagedPoll;
    if (!isPoll) return COST.firstCommandDuringAnswer;
    return turn === clues.address && clues.control ? COST.pollOverAnswer : COST.movedOnUnanswered;
  }

  private responseCost(clues: Clues): number {
    const { turn } = this;
    if (turn === NOT_YET_KNOWN) return COST.startsWithResponse;
    if (turn === PRIMARY) return COST.unpolledResponse;
    if (clues.isLoop) return 0;
    if (clues.isUntimedAfterDamage && turn === ANY_STATION) return COST.answeredDamagedPoll;
    const isStranger = turn !== ANY_STATION && clues.control !== undefined && clues.address !== turn;
    return (isStranger ? COST.wrongAddress : 0) + (this.isLate(clues) ? COST.lateResponse : 0);
  }

  private isLate({ gap }: Clues): boolean {
    return gap > timeoutAt(this.secondaryPace);
  }

  /** Whether the gap before the frame is nothing but the time that its sender took to use its turn. */
  private showsPace(clues: Clues, isCommand: boolean): boolean {
    return this.turnJustPassed && (this.turn === PRIMARY) === isCommand && !clues.hasInfo && !clues.isLoop;
  }
}

function timeoutAt(pace: number): number {
  return pace === UNKNOWN ? TIMEOUT_BEFORE_ANY_ANSWER : Math.max(SHORTEST_TIMEOUT, pace + TIMEOUT_DOUBLINGS);
}

function learned(pace: number, gap: number): number {
  return pace === UNKNOWN ? gap : pace + (gap - pace) * PACE_LEARNING_RATE;
}
