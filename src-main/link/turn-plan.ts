import type { Control } from '../../src-shared/frame/control.ts';
import type { Transfer } from './transfer.ts';
import { WindowGauge, type Spacers } from './window-gauge.ts';

/**
 * Two-way simultaneous: a final lets the primary recover and poll others, but idles the line for a round trip. The
 * frames that await acknowledgment tell how long that is.
 */
const longestTurnFrames = (unacknowledged: number): number => 128 * Math.max(1, unacknowledged - 1);
/** A turn with spacers may last this many times longer: no other drop waits, and a stalled primary ends it. */
const SPACED_TURN_FACTOR = 4;

/** The next burst of a turn. With no I-frame it is a bare acknowledgment. */
interface Step {
  mostInformationFrames: number;
  final: boolean;
}

/** What a connected secondary sends next in its turn, and when it gives its final. */
export class TurnPlan {
  readonly gauge = new WindowGauge();
  /** The primary sends while we do, so frames go out one at a time, each with the latest N(R). */
  simultaneous = false;
  /** Other drops would pay for the longer turns that spacers allow. */
  multipoint = false;
  /** Leaving bare polls aside, the primary's last frame was an I-frame. */
  private hearsData = false;
  private spacers: Spacers = 'none';
  private afterSpacer = false;
  /** The primary's data stopped in our last turn. If it was lost, only the final to this turn's poll can say so. */
  private answersAtOnce = false;
  /** Our I-frames: in this turn, since the primary's last, and between its last two. */
  private turnFrames = 0;
  private framesSinceData = Infinity;
  private framesBetweenData = Infinity;

  /** Takes each I- or S-frame. */
  heard({ type, pf }: Control, whileSending: boolean): void {
    if (whileSending && !pf) this.simultaneous = true;
    if (!pf || type === 'I') this.hearsData = type === 'I';
    if (type !== 'I') return;
    this.framesBetweenData = this.framesSinceData;
    this.framesSinceData = 0;
  }

  begin(transfer: Transfer): void {
    const { size } = transfer.window;
    const keepsPace = this.primaryKeepsPace(size);
    this.answersAtOnce = this.spacers !== 'none' && !keepsPace;
    this.spacers = keepsPace && !this.multipoint ? this.gauge.spacersFor(size) : 'none';
    // The primary's frame came before its poll, so our I-frame can acknowledge it.
    if (this.spacers === 'trailing' && transfer.owesAcknowledgment) this.spacers = 'none';
    this.afterSpacer = false;
    this.turnFrames = 0;
  }

  next(transfer: Transfer): Step {
    if (!this.simultaneous) return { mostInformationFrames: Infinity, final: true };
    this.afterSpacer = !this.afterSpacer && this.wantsSpacer(transfer);
    if (this.afterSpacer) return { mostInformationFrames: 0, final: false };
    if (transfer.sendable === 0) return { mostInformationFrames: 0, final: true };
    this.turnFrames++;
    const final = !this.keepsTurn(transfer);
    this.framesSinceData++;
    return { mostInformationFrames: 1, final };
  }

  /** It has a steady flow of data. One whose window closes misses a turn, and so a window of our frames. */
  private primaryKeepsPace(window: number): boolean {
    return Math.max(this.framesSinceData, this.framesBetweenData) <= window + 1;
  }

  private wantsSpacer({ sendable, window, outOfSequence, owesAcknowledgment }: Transfer): boolean {
    if (this.spacers === 'none' || outOfSequence) return false;
    // The final waits the time of one RR for a frame that is due this moment.
    if (this.spacers === 'trailing') return this.turnFrames === 1 && !owesAcknowledgment;
    return this.turnFrames === 0 ? sendable > 0 && window.waiting > 1 : this.spacers === 'each';
  }

  private keepsTurn({ sendable, window, outOfSequence }: Transfer): boolean {
    // After a gap the primary needs our final, to resend from its checkpoint.
    if (outOfSequence || this.answersAtOnce || window.waiting === 1) return false;
    const longest = longestTurnFrames(window.unacknowledged);
    // The frame that fills the window may keep the turn, since an acknowledgment may come while it leaves. But a
    // primary with data would by then have begun another frame, and its poll would wait for that.
    if (this.spacers === 'none') return (sendable > 1 || !this.hearsData) && this.turnFrames < longest;
    return this.primaryKeepsPace(window.size) && this.turnFrames < SPACED_TURN_FACTOR * longest;
  }
}
