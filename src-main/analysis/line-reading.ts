// One way of reading a port's frames as commands and responses, and how much it has to explain away.
//
// NRM is nearly symmetric. What tells its ends apart is that some unnumbered frames go one way only, that only a
// primary changes address or speaks again after silence, and that each end keeps its own counts and its own pace.
import { type Control, sequenceDistance } from '../../src-shared/frame/control.ts';
import { ALL_STATIONS_ADDRESS, type Direction, type Modulo } from '../../src-shared/frame/record.ts';

/** Roughly, minus the logarithm of how likely each thing is. */
const COST = {
  wrongWay: 20,
  unpolledResponse: 7,
  wrongAddress: 7,
  pollOverAnswer: 6,
  lateResponse: 3,
  strayCount: 3,
  commandDuringAnswer: 2.5,
  movedOnUnanswered: 1.5,
  unlikelySna: 1.5,
  timedOut: 1,
  retransmission: 1,
  damagedPfBit: 1,
  slowerThanPrimary: 0.5,
  startsWithResponse: 0.2,
  offPacePerDoubling: 0.4,
};

/** Gaps are kept as log2 of microseconds. A gap this many doublings past the usual answer is a timeout. */
const TIMEOUT_DOUBLINGS = 3;
const SHORTEST_TIMEOUT = Math.log2(50_000);
const TIMEOUT_BEFORE_ANY_ANSWER = Math.log2(400_000);
const PACE_LEARNING_RATE = 0.1;
const UNKNOWN = -1;

/** What one frame shows, whoever sent it. */
export interface Clues {
  /** Missing from a damaged frame, whose address is not to be trusted either. */
  control: Control | undefined;
  address: number;
  modulo: Modulo;
  /** P/F, as far as it can be read. */
  handsOver: boolean;
  onlyAs: Direction | undefined;
  likelyAs: Direction | undefined;
  /** log2 of the microseconds since the frame before, less what the frame's own length explains. */
  gap: number;
  hasInfo: boolean;
  repeatsLastFrame: boolean;
}

class End {
  nextNs = UNKNOWN;
  lastNr = UNKNOWN;
  /** The usual gap before this end takes its turn. */
  pace = UNKNOWN;

  copy(other: End): void {
    this.nextNs = other.nextNs;
    this.lastNr = other.lastNr;
    this.pace = other.pace;
  }

  setCounts(count: number): void {
    this.nextNs = this.lastNr = count;
  }
}

export class LineReading {
  cost = Infinity;
  /** Whether a secondary has the turn. Undefined before the first frame. */
  private polled: boolean | undefined;
  private turnJustPassed = false;
  /** The station last spoken to. The counts are kept for it alone: on a multipoint line the addresses say enough. */
  private address = UNKNOWN;
  private readonly primary = new End();
  private readonly secondary = new End();

  /** With nothing else to go by, an answer follows its poll sooner than the next poll follows the answer. */
  get finalCost(): number {
    const isSlower = this.primary.pace !== UNKNOWN && this.secondary.pace > this.primary.pace + 1;
    return this.cost + (isSlower ? COST.slowerThanPrimary : 0);
  }

  isPolledAfter(direction: Direction, handsOver: boolean): boolean {
    return direction === 'command' ? handsOver || this.polled === true : !handsOver;
  }

  /** The cost so far, with one more frame read this way. */
  costWith(clues: Clues, direction: Direction, handsOver: boolean): number {
    const isCommand = direction === 'command';
    let cost = this.cost + (isCommand ? this.commandCost(clues, handsOver) : this.responseCost(clues));
    if (handsOver !== clues.handsOver) cost += COST.damagedPfBit;
    if (clues.onlyAs !== undefined && clues.onlyAs !== direction) cost += COST.wrongWay;
    if (clues.likelyAs !== undefined && clues.likelyAs !== direction) cost += COST.unlikelySna;

    const sender = isCommand ? this.primary : this.secondary;
    if (this.showsPace(clues, isCommand) && sender.pace !== UNKNOWN) {
      cost += COST.offPacePerDoubling * Math.min(Math.abs(clues.gap - sender.pace), TIMEOUT_DOUBLINGS);
    }
    if (clues.address !== this.address) return cost;
    return cost + countsCost(clues, sender, isCommand ? this.secondary : this.primary);
  }

  /** Becomes an earlier reading with one more frame. */
  extend(earlier: LineReading, clues: Clues, direction: Direction, handsOver: boolean): void {
    const isCommand = direction === 'command';
    const sender = isCommand ? this.primary : this.secondary;
    const peer = isCommand ? this.secondary : this.primary;
    this.primary.copy(earlier.primary);
    this.secondary.copy(earlier.secondary);
    this.polled = earlier.isPolledAfter(direction, handsOver);
    this.turnJustPassed = handsOver;

    // The same poll again and again, a T1 apart, must not come to look like a slow answer.
    if (earlier.showsPace(clues, isCommand) && !(!isCommand && clues.repeatsLastFrame && earlier.isLate(clues))) {
      sender.pace += (clues.gap - sender.pace) * (sender.pace === UNKNOWN ? 1 : PACE_LEARNING_RATE);
    }

    const { control } = clues;
    this.address = control ? clues.address : UNKNOWN;
    if (this.address !== earlier.address || control?.type === 'UA') {
      const count = control?.type === 'UA' ? 0 : UNKNOWN;
      sender.setCounts(count);
      peer.setCounts(count);
    }
    if (control?.nr === undefined) return;
    sender.lastNr = control.nr;
    if (peer.nextNs === UNKNOWN) peer.nextNs = control.nr;
    if (control.ns !== undefined) sender.nextNs = (control.ns + 1) % clues.modulo;
  }

  private commandCost(clues: Clues, isPoll: boolean): number {
    if (!this.polled) return 0;
    if (this.isLate(clues)) return COST.timedOut;
    if (this.address === UNKNOWN || this.isOtherStation(clues)) return COST.movedOnUnanswered;
    return isPoll ? COST.pollOverAnswer : COST.commandDuringAnswer;
  }

  private responseCost(clues: Clues): number {
    if (this.polled === undefined) return COST.startsWithResponse;
    if (!this.polled) return COST.unpolledResponse;
    const isStranger = this.address !== ALL_STATIONS_ADDRESS && this.isOtherStation(clues);
    return (isStranger ? COST.wrongAddress : 0) + (this.isLate(clues) ? COST.lateResponse : 0);
  }

  private isOtherStation({ control, address }: Clues): boolean {
    return control !== undefined && this.address !== UNKNOWN && address !== this.address;
  }

  private isLate({ gap }: Clues): boolean {
    const { pace } = this.secondary;
    return gap > (pace === UNKNOWN ? TIMEOUT_BEFORE_ANY_ANSWER : Math.max(SHORTEST_TIMEOUT, pace + TIMEOUT_DOUBLINGS));
  }

  /** Whether the gap before the frame is nothing but the time that its sender took to use its turn. */
  private showsPace(clues: Clues, isCommand: boolean): boolean {
    return this.turnJustPassed && this.polled !== isCommand && !clues.hasInfo;
  }
}

function countsCost({ control, modulo }: Clues, sender: End, peer: End): number {
  if (control?.nr === undefined) return 0;
  const { ns, nr } = control;
  let cost = 0;
  if (ns !== undefined && sender.nextNs !== UNKNOWN && ns !== sender.nextNs) {
    cost += ns === peer.lastNr ? COST.retransmission : COST.strayCount;
  }
  if (sender.lastNr !== UNKNOWN) {
    const acknowledged = sequenceDistance(sender.lastNr, nr, modulo);
    if (acknowledged > sequenceDistance(sender.lastNr, peer.nextNs, modulo)) cost += COST.strayCount;
  }
  return cost;
}
