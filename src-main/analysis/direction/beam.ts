// The few cheapest readings of a port's frames, and the choices that led to each (a beam search).
import type { Direction, FrameRecord } from '../../../src-shared/frame/record.ts';
import type { Annotations } from '../annotations.ts';
import type { Clues } from './clues.ts';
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
/** A choice is the reading that it extends, shifted past these bits. */
const AS_RESPONSE = 1;
const PF_FLIPPED = 2;
const ORIGIN_SHIFT = 2;

const directionOf = (choice: number): Direction => (choice & AS_RESPONSE ? 'response' : 'command');
const newReadings = (): LineReading[] => Array.from({ length: MOST_READINGS }, () => new LineReading());

export class Beam {
  /** How many frames in a row have cost the best reading little. */
  calmFrames = 0;
  private readings = newReadings();
  private nextReadings = newReadings();
  private readingCount = 1;
  private clearFrames = 0;
  private clearFramesNeeded = CLEAR_FRAMES;
  /** The ways to read the current frame, cheapest first. */
  private readonly offers = new Uint8Array(MOST_READINGS << ORIGIN_SHIFT);
  private readonly offerCosts = new Float64Array(MOST_READINGS << ORIGIN_SHIFT);
  private offerCount = 0;
  /** For each undecided frame: its number, and the choice that led to each reading. */
  private readonly frames: number[] = [];
  private choices = new Uint8Array(64 * MOST_READINGS);

  constructor(
    private readonly annotations: Annotations,
    private readonly clues: Clues,
  ) {}

  get best(): LineReading {
    return this.readings[0]!;
  }

  get hasRivals(): boolean {
    return this.readingCount > 1;
  }

  get isUndecided(): boolean {
    return this.frames.length > 0;
  }

  /** Before a frame that the only reading does not simply take. */
  open(frameFits: boolean): void {
    this.clearFrames = 0;
    this.clearFramesNeeded = frameFits ? CLEAR_FRAMES_AFTER_DOUBT : CLEAR_FRAMES;
  }

  /** Gives the frame that the clues are of its likeliest direction so far. */
  add(n: number, frame: FrameRecord): void {
    this.extend(frame);
    this.annotations.setDirection(n, directionOf(this.choices[this.frames.length * MOST_READINGS]!));
    this.frames.push(n);
    // With one reading left, nothing can revise the frames so far.
    if (this.readingCount === 1) this.decideThrough(n);
    if (this.frames.length * MOST_READINGS < this.choices.length) return;
    const larger = new Uint8Array(2 * this.choices.length);
    larger.set(this.choices);
    this.choices = larger;
  }

  /** Extends the readings by a frame. */
  extend(frame: FrameRecord): void {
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
    this.calmFrames = offerCosts[0]! < ODD_COST ? this.calmFrames + 1 : 0;
  }

  /** Keeps the likeliest reading alone. If one with the ends swapped was close behind, returns by how much. */
  dropRivals(): number | undefined {
    const { readings } = this;
    const at = this.likeliest();
    const best = readings[at]!;
    const mirror = readings.slice(0, this.readingCount).find((other) => other.isPrimarysTurn !== best.isPrimarysTurn);
    const lead = mirror && mirror.cost < CLEAR_LEAD ? mirror.cost - best.cost : undefined;
    this.decideThrough(Infinity);
    [readings[0], readings[at]] = [best, readings[0]!];
    best.cost = 0;
    this.readingCount = 1;
    return lead;
  }

  /** Leaves just the best reading and its mirror. */
  addMirror(address: number, cost: number): void {
    this.decideThrough(Infinity);
    this.readings[1]!.mirror(this.best, address);
    this.readings[1]!.cost = cost;
    this.readingCount = 2;
    this.calmFrames = 0;
    this.open(false);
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

  private likeliest(): number {
    const { readings } = this;
    let at = 0;
    for (let i = 1; i < this.readingCount; i++) if (readings[i]!.finalCost < readings[at]!.finalCost) at = i;
    return at;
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
