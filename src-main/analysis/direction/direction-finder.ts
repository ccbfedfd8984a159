// Works out who sent each frame of a port. Most frames plainly fit the one reading there is; the rest go to a search.
import type { FrameBatch } from '../../../src-shared/frame/batch.ts';
import { type FrameRecord, MIN_FRAME_BYTES, type Modulo } from '../../../src-shared/frame/record.ts';
import type { Annotations } from '../annotations.ts';
import { likelySnaDirection } from '../sna-signs.ts';
import { Beam } from './beam.ts';
import { Clues } from './clues.ts';
import { Confirmation, type Numbered } from './confirmation.ts';

/**
 * Two readings may stay close for ever, as when a line with one station reads as well with its ends swapped. After this
 * many frames the likeliest goes on alone. Its mirror comes back at the first frame that could tell the two apart.
 */
const TIED_FRAMES = 2048;
const CALM_FRAMES = 32;
/** So that the ends do not change places over a little jitter. */
const LEAST_TIE_COST = 1;

/** The station of a tie that rests, and how far behind the other reading is. */
interface Tie {
  address: number;
  cost: number;
}

export class DirectionFinder {
  private readonly clues = new Clues();
  private readonly beam: Beam;
  private readonly confirmation = new Confirmation();
  /** Since one reading was last clearly ahead. */
  private doubtfulFrames = 0;
  private tie: Tie | undefined;

  constructor(private readonly annotations: Annotations) {
    this.beam = new Beam(annotations, this.clues);
  }

  /** Whether a frame so far may still get another direction. */
  get isUndecided(): boolean {
    return this.beam.isUndecided || this.confirmation.held.length > 0;
  }

  /** Takes the frame before the first that lacks a direction. */
  startAfter(frame: FrameRecord, modulo: Modulo): void {
    this.clues.load(frame, modulo);
    this.beam.extend(frame);
  }

  /** Gives the frame its likeliest direction so far. */
  add(n: number, frame: FrameRecord, modulo: Modulo): void {
    const { clues, beam, tie } = this;
    if (this.confirmation.held.length > 0) return this.hold({ n, frame, modulo });
    clues.load(frame, modulo);
    if (tie && (clues.likelyAs || clues.address !== tie.address || !beam.best.fitsPlainly(clues))) {
      beam.addMirror(tie.address, tie.cost);
      this.tie = undefined;
    }
    if (beam.hasRivals) return this.search(n, frame);
    if (frame.direction !== undefined || !beam.best.fitsPlainly(clues)) {
      beam.open(false);
      this.search(n, frame);
    } else if (beam.best.mayInterrupt(clues)) this.hold({ n, frame, modulo });
    else this.takePlainly(n);
  }

  /** Gives routine frames their directions, in the batch, for as long as each fits plainly. Returns where it stopped. */
  takeRoutine(batch: FrameBatch, from: number, to: number): number {
    const { clues, beam } = this;
    if (beam.hasRivals || beam.best.isFullDuplex || clues.isLoop) return from;
    const limit = this.tie ? firstSigned(batch, from, to) : to;
    const end = beam.best.takeRoutine(batch, from, limit, clues.seatOf, clues.previous!.timeUs);
    if (end > from) clues.previous = batch.record(end - 1);
    return end;
  }

  /** Revises every undecided frame by what has come since, and leaves those up to `n` as they then are. */
  decideThrough(n: number): void {
    const { held } = this.confirmation;
    while (held.length > 0 && held[0]!.n <= n) this.release(false);
    this.beam.decideThrough(n);
  }

  private takePlainly(n: number): void {
    const { best } = this.beam;
    this.annotations.setDirection(n, best.isPrimarysTurn ? 'command' : 'response');
    best.takePlainly(this.clues);
  }

  private search(n: number, frame: FrameRecord): void {
    const { beam, clues } = this;
    beam.add(n, frame);
    if (this.tie) return;
    this.doubtfulFrames = beam.hasRivals ? this.doubtfulFrames + 1 : 0;
    if (this.doubtfulFrames < TIED_FRAMES || beam.calmFrames < CALM_FRAMES) return;
    if (clues.isLoop || beam.best.isFullDuplex || !clues.control?.pf) return;
    const lead = beam.dropRivals();
    if (lead === undefined || clues.seats > 1) this.doubtfulFrames = 0;
    else this.tie = { address: clues.address, cost: Math.max(LEAST_TIE_COST, lead) };
  }

  private hold(next: Numbered): void {
    const { confirmation } = this;
    this.annotations.setDirection(next.n, next.frame.direction ?? confirmation.whoseTurn);
    const isResponse = confirmation.add(next);
    if (isResponse !== undefined) this.release(isResponse);
  }

  /** The clues are still those of the first frame held. */
  private release(isResponse: boolean): void {
    const [first, ...later] = this.confirmation.held.splice(0);
    if (isResponse) this.takePlainly(first!.n);
    else {
      this.beam.open(true);
      this.search(first!.n, first!.frame);
    }
    for (const { n, frame, modulo } of later) this.add(n, frame, modulo);
  }
}

/** The first frame whose SNA says who is likely to have sent it; `to` if there is none. */
function firstSigned({ block, starts, ends }: FrameBatch, from: number, to: number): number {
  let at = from;
  while (at < to && likelySnaDirection(block, starts[at]! + MIN_FRAME_BYTES, ends[at]) === undefined) at++;
  return at;
}
