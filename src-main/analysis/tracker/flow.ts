// The I-frames in one direction of a link, and their acknowledgments.
//
// A number that does not fit is a fault only if the capture can vouch for what came before. It can once the sender's
// P or F has been answered with a fitting N(R), and until its next gap. Otherwise the flow falls in with the frames.
import { sequenceDistance } from '../../../src-shared/frame/control.ts';
import type { Modulo } from '../../../src-shared/frame/record.ts';
import { invalidNr, outOfSequence, windowExceeded } from '../findings/sequence-words.ts';
import type { Suspicion, Troubles } from '../findings/troubles.ts';
import { notCaptured } from '../findings/words.ts';
import type { Links } from '../links.ts';
import type { Tally } from '../statistics/tally.ts';
import { Resends } from './resends.ts';
import type { Sightings } from './sightings.ts';
import { type End, type Step, peerOf } from './step.ts';
import { type Slot, UNREAD, Window, fingerprint } from './window.ts';

export interface FlowContext {
  troubles: readonly [Troubles, Troubles];
  sightings: Sightings;
  links: Links;
  tally: Tally;
}

export class Flow {
  /** A window below what the modulus allows, and how it is known. */
  limit: { frames: number; source: string } | undefined;
  readonly window = new Window();
  readonly resends: Resends;
  private known: 'nothing' | 'sendings' | 'all' = 'nothing';
  /** The sender's latest P or F, and the latest one that a fitting N(R) has answered. */
  checkpointAt = 0;
  confirmedAt = 0;
  lastAcknowledgmentAt = 0;
  lastSentAt = 0;
  private skip: Suspicion | undefined;
  private overreach: Suspicion | undefined;
  /** The latest N(R), if it was invalid. */
  private invalidNr: number | undefined;

  constructor(
    private readonly end: End,
    private readonly context: FlowContext,
  ) {
    this.resends = new Resends(end, context);
  }

  get unacknowledged(): number {
    return this.window.outstanding;
  }

  /** In modulo 8, with every outstanding frame seen, and none in dispute or being sent again. */
  get isSteady(): boolean {
    const { window } = this;
    const isSettled = this.known === 'all' && this.overreach === undefined && this.invalidNr === undefined;
    if (!isSettled || !this.resends.isClear || window.modulo !== 8 || window.cursor !== window.next) return false;
    for (let count = window.oldest; count < window.next; count++) if (window.slot(count).first === 0) return false;
    return window.outstanding < 8;
  }

  private get isInDoubt(): boolean {
    return this.context.sightings.gapAt[this.end] >= this.confirmedAt;
  }

  /** Both counts are 0 after this frame. */
  reset({ n, modulo }: Step): void {
    this.forget();
    this.startAt(0, modulo, 'all');
    this.confirmedAt = this.lastAcknowledgmentAt = n;
  }

  forget(): void {
    this.startAt(0, this.window.modulo, 'nothing');
    this.confirmedAt = this.checkpointAt = 0;
  }

  /** Takes each numbered frame of the sender, and says whether it brings new data. */
  sent(step: Step, isPeerHeard: boolean): boolean {
    const { ns, pf } = step.control!;
    this.adopt(step.modulo);
    if (pf) this.checkpointAt = step.n;
    if (ns === undefined) return false;
    if (this.known === 'nothing') this.startAt(ns, step.modulo, 'sendings');

    const print = fingerprint(step);
    const count = this.place(step, ns, print, isPeerHeard);
    const slot = this.record(step, count);
    const isNew = slot.print === UNREAD;
    slot.print = print;
    if (isNew) this.context.tally.addGoodput(step.timeUs, step.infoBytes);
    return isNew;
  }

  /** A damaged frame counts as a sending if its N(S) is one that was to be expected. */
  sentDamaged(step: Step): void {
    const { window } = this;
    const ns = step.apparent?.ns;
    if (this.known === 'nothing' || step.infoBytes === 0 || step.modulo !== window.modulo) return;
    const count = [window.cursor, window.oldest].find((expected) => window.numberOf(expected) === ns);
    if (count === undefined || count - window.oldest >= window.modulo - 1) return;
    if (count === window.next) window.slot(window.next++).begin(0);
    this.record(step, count);
  }

  /** Whether the receiver's N(R) runs ahead of all that the capture has seen sent. */
  isOverrunBy(nr: number): boolean {
    const { oldest, outstanding, modulo } = this.window;
    return this.known === 'all' && this.invalidNr === undefined && sequenceDistance(oldest, nr, modulo) > outstanding;
  }

  /** Takes each numbered frame of the receiver. */
  answered(step: Step): void {
    const { window } = this;
    const { type, pf } = step.control!;
    const nr = step.control!.nr!;
    this.adopt(step.modulo);
    this.resends.noteAnswer(step);
    // Without P or F, SREJ names a frame and acknowledges none.
    if (type === 'SREJ' && !pf) return;
    if (this.known !== 'all') this.learnOldest(nr, step.modulo);

    // With a whole modulus outstanding, an unchanged N(R) may as well acknowledge all as none.
    const isFull = window.outstanding === window.modulo;
    const count = sequenceDistance(window.oldest, nr, window.modulo) || (isFull ? window.modulo : 0);
    if (count > window.outstanding) return this.overrun(step, nr);
    if (count > 0) this.acknowledge(step, count);
    if (pf && this.checkpointAt > this.confirmedAt) this.confirmedAt = this.checkpointAt;
    this.lastAcknowledgmentAt = step.n;
    this.overreach = this.invalidNr = undefined;
  }

  firstAwaitedAfter(horizon: number): number {
    const suspect = this.overreach?.trouble.first ?? 0;
    return Math.min(this.window.firstAwaitedAfter(horizon), suspect > horizon ? suspect : Infinity);
  }

  private startAt(ns: number, modulo: Modulo, known: Flow['known']): void {
    this.window.startAt(ns, modulo);
    this.known = known;
    this.skip = this.overreach = this.invalidNr = undefined;
    this.resends.clear();
  }

  /** The modulus may show only after the link is up. */
  private adopt(modulo: Modulo): void {
    const { window } = this;
    if (modulo === window.modulo) return;
    const isUnused = window.next === 2 * window.modulo;
    if (!isUnused) this.forget();
    this.startAt(0, modulo, this.known);
  }

  /** Frames from before the capture began may still be unacknowledged. */
  private learnOldest(nr: number, modulo: Modulo): void {
    const { window } = this;
    if (this.known === 'nothing') this.startAt(nr, modulo, 'all');
    else if (sequenceDistance(window.oldest, nr, modulo) > window.outstanding) {
      window.oldest = window.next - sequenceDistance(nr, window.next, modulo);
    }
    this.known = 'all';
  }

  /** Finds the count that an N(S) stands for, and makes room for it if it is new. */
  private place(step: Step, ns: number, print: number, isPeerHeard: boolean): number {
    const { window } = this;
    const skipped = sequenceDistance(window.next, ns, window.modulo);
    const earlier = window.next + skipped - window.modulo;
    const slot = window.slot(earlier);
    if (earlier >= window.oldest) {
      if (slot.print === print || slot.print === UNREAD) return earlier;
      if (skipped > 0 && !this.isInDoubt) return earlier;
    } else if (skipped > 0 && slot.print === print) {
      // A sender that missed an acknowledgment goes back to where it was. Test traffic may repeat its data anywhere.
      const isUnique = print !== window.slot(earlier - 1).print && print !== window.slot(earlier + 1).print;
      if (isUnique || earlier === window.oldestBefore || earlier === window.cursor || earlier === window.cursor - 1) {
        return earlier;
      }
    }
    if (skipped > 0) this.skipTo(step, ns, skipped);
    window.slot(window.next++).begin(0);
    if (skipped === 0 && isPeerHeard) this.checkWindow(step);
    window.oldest = Math.max(window.oldest, window.next - window.modulo + (skipped > 0 || !isPeerHeard ? 1 : 0));
    return window.next - 1;
  }

  private record(step: Step, count: number): Slot {
    const slot = this.window.slot(count);
    if (slot.first === 0) {
      slot.begin(step.n);
      if (count < this.window.next - 1) this.skip = undefined;
    } else this.resends.add(step, this.window, count);
    slot.fate = !step.control ? 'damaged' : step.isDropped ? 'dropped' : undefined;
    this.window.cursor = count + 1;
    this.lastSentAt = step.n;
    return slot;
  }

  private skipTo(step: Step, ns: number, skipped: number): void {
    const { window, end, overreach } = this;
    const { troubles, sightings } = this.context;
    const due = window.numberOf(window.next);
    for (let left = skipped; left > 0; left--) window.slot(window.next++).begin(0);
    if (overreach && ns === this.invalidNr) {
      troubles[peerOf(end)].withdraw(overreach.trouble, overreach.frames);
      const proof = `N(S)=${due} was acknowledged in frame ${overreach.trouble.first}, and its sender counts on from it`;
      troubles[end].raise('not-captured', step, notCaptured(end, proof));
      this.startAt(ns, window.modulo, 'all');
    } else if (!this.isInDoubt) {
      this.skip = troubles[end].suspect('out-of-sequence', step, outOfSequence(end, ns, due), this.skip);
    } else if (skipped === 1 && sightings.damaged[end] > this.lastSentAt) {
      const slot = window.slot(window.next - 1);
      slot.begin(sightings.damaged[end]);
      slot.fate = 'damaged';
    }
  }

  private checkWindow(step: Step): void {
    const { window, end, limit } = this;
    const isLimited = limit !== undefined && limit.frames < window.modulo - 1;
    const most = isLimited ? limit.frames : window.modulo - 1;
    if (window.outstanding <= most) return;
    const mayBeAcknowledged = this.context.sightings.gapAt[peerOf(end)] > this.lastAcknowledgmentAt;
    if (mayBeAcknowledged || this.invalidNr !== undefined || window.slot(window.oldest).first === 0) {
      window.oldest = window.next - most;
      this.known = 'sendings';
      return;
    }
    const source = isLimited ? limit.source : `modulo ${window.modulo}`;
    this.context.troubles[end].raise('window-exceeded', step, windowExceeded(end, window.outstanding, most, source));
  }

  private acknowledge(step: Step, count: number): void {
    const { window, end } = this;
    const { links, troubles } = this.context;
    window.oldestBefore = window.oldest;
    for (let left = count; left > 0; left--) {
      const slot = window.slot(window.oldest++);
      slot.acknowledgedBy = step.n;
      if (slot.first !== 0) links.acknowledge(slot.first, slot.last, step.n);
      else if (this.skip) {
        troubles[end].withdraw(this.skip.trouble, this.skip.frames);
        const proof = `N(S)=${window.numberOf(window.oldest - 1)} is missing before frame ${this.skip.trouble.first}, yet it was acknowledged`;
        troubles[end].raise('not-captured', step, notCaptured(end, proof));
        this.skip = undefined;
      }
    }
    window.cursor = Math.max(window.cursor, window.oldest);
    this.resends.noteProgress(window.oldest);
  }

  private overrun(step: Step, nr: number): void {
    const { window, end } = this;
    if (this.isInDoubt && this.invalidNr === undefined) {
      this.acknowledge(step, window.outstanding);
      return this.startAt(nr, window.modulo, 'all');
    }
    const explain = invalidNr(end, nr, window.numberOf(window.oldest), window.numberOf(window.next), step.isInferred);
    this.overreach = this.context.troubles[peerOf(end)].suspect('invalid-nr', step, explain, this.overreach);
    // A receiver that keeps counting ahead does take the frames, which must not pile up as unacknowledged.
    if (this.invalidNr !== undefined && nr !== this.invalidNr) window.oldest = Math.max(window.oldest, window.next - 1);
    this.invalidNr = nr;
  }
}
