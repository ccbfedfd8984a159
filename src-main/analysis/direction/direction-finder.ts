// Works out who sent each frame of a port, by keeping the few cheapest readings of line-reading.ts (a beam search).
import type { FrameBatch } from '../../../src-shared/frame/batch.ts';
import { type Direction, type FrameRecord, MIN_FRAME_BYTES, type Modulo } from '../../../src-shared/frame/record.ts';
import type { Annotations } from '../annotations.ts';
import { likelySnaDirection } from '../sna-signs.ts';
import { Clues } from './clues.ts';
import { LineReading } from './line-reading.ts';

/** Two-way simultaneous lines need the most; on others two or three readings survive. */
const MOST_READINGS = 24;
/** A reading this far behind the best is given up. */
const HOPELESS_COST = 13;
/** A reading that has been this far ahead for this many frames is the only one kept. */
const CLEAR_LEAD = 5.5;
const CLEAR_FRAMES = 32;
/** Fewer do where the search began only to be sure of a frame that fitted, and nothing since has cost this much. */
const CLEAR_FRAMES_AFTER_DOUBT = 2;
const ODD_COST = 1.5;
/**
 * A line with one station may read as well with its ends swapped for ever. After this many frames the likelier way goes
 * on alone, and the other comes back at the first frame that could tell them apart.
 */
const TIED_FRAMES = 2048;
/** So that the ends do not change places over a little jitter. */
const LEAST_TIE_COST = 1;
/** A choice is the reading that it extends, shifted past these bits. */
const AS_RESPONSE = 1;
const PF_FLIPPED = 2;
const ORIGIN_SHIFT = 2;

/** The station of a tie that rests, and how far behind the other reading is. */
interface Tie {
  address: number;
  cost: number;
}

const directionOf = (choice: number): Direction => (choice & AS_RESPONSE ? 'response' : 'command');
const newReadings = (): LineReading[] => Array.from({ length: MOST_READINGS }, () => new LineReading());

/** The first frame whose SNA says who is likely to have sent it; `to` if there is none. */
function firstSigned({ block, starts, ends }: FrameBatch, from: number, to: number): number {
  let at = from;
  while (at < to && likelySnaDirection(block, starts[at]! + MIN_FRAME_BYTES, ends[at]) === undefined) at++;
  return at;
}

export class DirectionFinder {
  private readings = newReadings();
  private nextReadings = newReadings();
  private readingCount = 1;
  private clearFrames = 0;
  private clearFramesNeeded = CLEAR_FRAMES;
  /** Since one reading was last clearly ahead, and since any frame cost the best one much. */
  private doubtfulFrames = 0;
  private calmFrames = 0;
  private tie: Tie | undefined;
  private readonly clues = new Clues();
  /** The ways to read the current frame, cheapest first. */
  private readonly offers = new Uint8Array(MOST_READINGS << ORIGIN_SHIFT);
  private readonly offerCosts = new Float64Array(MOST_READINGS << ORIGIN_SHIFT);
  private offerCount = 0;
  /** For each undecided frame: its number, and the choice that led to each reading. */
  private readonly frames: number[] = [];
  private choices = new Uint8Array(64 * MOST_READINGS);

  constructor(private readonly annotations: Annotations) {}

  /** Gives the frame its likeliest direction so far. */
  add(n: number, frame: FrameRecord, modulo: Modulo): void {
    this.clues.load(frame, modulo);
    if (this.tie && this.mayBreakTie(this.tie)) this.reopenTie(this.tie);
    if (this.readingCount === 1 && this.takePlainTurn(n, frame)) return;
    this.search(frame);
    this.annotations.setDirection(n, directionOf(this.choices[this.frames.length * MOST_READINGS]!));
    this.frames.push(n);
    if (!this.tie && this.doubtfulFrames >= TIED_FRAMES && this.calmFrames >= CLEAR_FRAMES) this.restTie(n);
    // With one reading left, nothing can revise the frames so far.
    if (this.readingCount === 1) this.decideThrough(n);
    if (this.frames.length * MOST_READINGS < this.choices.length) return;
    const larger = new Uint8Array(2 * this.choices.length);
    larger.set(this.choices);
    this.choices = larger;
  }

  /** Whether a frame so far may still get another direction. */
  get isUndecided(): boolean {
    return this.frames.length > 0;
  }

  /** Gives routine frames their directions, in the batch, for as long as each fits plainly. Returns where it stopped. */
  takePlainTurns(batch: FrameBatch, from: number, to: number): number {
    const { clues } = this;
    const reading = this.readings[0]!;
    if (this.readingCount > 1 || reading.isFullDuplex || clues.isLoop) return from;
    const end = reading.takeRoutine(
      batch,
      from,
      this.tie ? firstSigned(batch, from, to) : to,
      clues.seatOf,
      clues.previous!.timeUs,
    );
    if (end > from) clues.previous = batch.record(end - 1);
    return end;
  }

  /** Takes the frame before the first that lacks a direction. */
  startAfter(frame: FrameRecord, modulo: Modulo): void {
    this.clues.load(frame, modulo);
    this.search(frame);
  }

  /** Extends the readings by a frame. */
  private search(frame: FrameRecord): void {
    const { clues, readings, nextReadings, offers, offerCosts } = this;
    this.offerCount = 0;
    for (let origin = 0; origin < this.readingCount; origin++) {
      if (frame.direction !== 'response') this.offer(origin << ORIGIN_SHIFT);
      if (frame.direction !== 'command') this.offer((origin << ORIGIN_SHIFT) | AS_RESPONSE);
    }

    let count = 0;
    for (let i = 0; i < this.offerCount && count < MOST_READINGS; i++) {
      const cost = offerCosts[i]! - offerCosts[0]!;
      if (cost > HOPELESS_COST) break;
      const choice = offers[i]!;
      const earlier = readings[choice >> ORIGIN_SHIFT]!;
      const reading = nextReadings[count]!;
      const isCommand = !(choice & AS_RESPONSE);
      reading.sign(earlier, clues, isCommand, this.handsOver(choice));
      let same = 0;
      while (nextReadings[same]!.signature !== reading.signature) same++;
      if (same < count) continue;
      reading.complete(earlier, clues, isCommand, this.handsOver(choice));
      reading.cost = cost;
      this.choices[this.frames.length * MOST_READINGS + count++] = choice;
    }
    this.readings = nextReadings;
    this.nextReadings = readings;
    const isClear = count === 1 || nextReadings[1]!.cost >= CLEAR_LEAD;
    this.clearFrames = isClear && (clues.handsOver || !nextReadings[0]!.isFullDuplex) ? this.clearFrames + 1 : 0;
    if (offerCosts[0]! >= ODD_COST) this.clearFramesNeeded = CLEAR_FRAMES;
    this.readingCount = this.clearFrames >= this.clearFramesNeeded ? 1 : count;
    this.doubtfulFrames = this.readingCount === 1 && !this.tie ? 0 : this.doubtfulFrames + 1;
    this.calmFrames = offerCosts[0]! < ODD_COST ? this.calmFrames + 1 : 0;
  }

  private restTie(n: number): void {
    const { readings, clues } = this;
    if (clues.seats !== 1 || clues.isLoop || !clues.control || !clues.handsOver) return;
    const at = this.likeliest();
    const best = readings[at]!;
    const mirror = readings.slice(0, this.readingCount).find((other) => other.isPrimarysTurn !== best.isPrimarysTurn);
    if (!mirror || mirror.cost >= CLEAR_LEAD || best.isFullDuplex) return;
    this.decideThrough(n);
    this.tie = { address: clues.address, cost: Math.max(LEAST_TIE_COST, mirror.cost - best.cost) };
    [readings[0], readings[at]] = [best, readings[0]!];
    best.cost = 0;
    this.readingCount = 1;
  }

  private mayBreakTie({ address }: Tie): boolean {
    const { clues } = this;
    return clues.likelyAs !== undefined || clues.address !== address || !this.readings[0]!.fitsPlainly(clues);
  }

  private reopenTie({ address, cost }: Tie): void {
    this.decideThrough(Infinity);
    const [reading, mirror] = this.readings;
    mirror!.mirror(reading!, address);
    mirror!.cost = cost;
    this.readingCount = 2;
    this.calmFrames = this.clearFrames = 0;
    this.clearFramesNeeded = CLEAR_FRAMES;
    this.tie = undefined;
  }

  private likeliest(): number {
    const { readings } = this;
    let at = 0;
    for (let i = 1; i < this.readingCount; i++) if (readings[i]!.finalCost < readings[at]!.finalCost) at = i;
    return at;
  }

  /** The common case, which needs no search: the one reading left takes a frame that fits it in every way. */
  private takePlainTurn(n: number, { direction }: FrameRecord): boolean {
    const { clues } = this;
    const reading = this.readings[0]!;
    const fits = direction === undefined && reading.fitsPlainly(clues);
    if (!fits || reading.mayInterrupt(clues)) {
      this.clearFrames = 0;
      this.clearFramesNeeded = fits ? CLEAR_FRAMES_AFTER_DOUBT : CLEAR_FRAMES;
      return false;
    }
    if (!reading.isPrimarysTurn) this.annotations.setDirection(n, 'response');
    reading.takePlainly(clues);
    return true;
  }

  /** Revises every undecided frame by what has come since, and leaves those up to `n` as they then are. */
  decideThrough(n: number): void {
    const { frames, choices } = this;
    if (frames.length === 0) return;
    let at = this.likeliest();
    for (let i = frames.length - 1; i >= 0; i--) {
      const choice = choices[i * MOST_READINGS + at]!;
      this.annotations.setDirection(frames[i]!, directionOf(choice));
      at = choice >> ORIGIN_SHIFT;
    }
    if (n >= frames.at(-1)!) return void (frames.length = 0);
    const decided = frames.findLastIndex((frame) => frame <= n) + 1;
    choices.copyWithin(0, decided * MOST_READINGS, frames.length * MOST_READINGS);
    frames.splice(0, decided);
  }

  private handsOver(choice: number): boolean {
    return this.clues.handsOver !== ((choice & PF_FLIPPED) !== 0);
  }

  private offer(choice: number): void {
    const { offers, offerCosts, clues } = this;
    const cost = this.readings[choice >> ORIGIN_SHIFT]!.costWith(
      clues,
      !(choice & AS_RESPONSE),
      this.handsOver(choice),
    );
    let at = this.offerCount++;
    for (; at > 0 && offerCosts[at - 1]! > cost; at--) {
      offers[at] = offers[at - 1]!;
      offerCosts[at] = offerCosts[at - 1]!;
    }
    offers[at] = choice;
    offerCosts[at] = cost;
    if (!clues.control && !(choice & PF_FLIPPED)) this.offer(choice | PF_FLIPPED);
  }
}
