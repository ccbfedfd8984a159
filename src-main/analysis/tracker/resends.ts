import { type ResendCause, retransmission, stuckFrame } from '../findings/sequence-words.ts';
import type { FlowContext } from './flow.ts';
import { type End, type Step, peerOf } from './step.ts';
import { type Slot, UNREAD, type Window, fingerprint } from './window.ts';

const STUCK_SENDINGS = 4;
/** One of the answers between four sendings may have been lost. */
const STUCK_REFUSALS = 2;

/** Says why one end sends I-frames again, and notices one that never gets through. */
export class Resends {
  /** The receiver's latest numbered frame, and its latest that was more than an acknowledgment. */
  answerAt = 0;
  private objectionAt = 0;
  private objection: 'REJ' | 'SREJ' | 'RNR' = 'REJ';
  private droppedAnswerAt = 0;
  /** The trouble lasts until these counts are acknowledged. */
  private highestResent = 0;
  private stuck: number | undefined;

  constructor(
    private readonly end: End,
    private readonly context: FlowContext,
  ) {}

  get isClear(): boolean {
    return this.highestResent === 0;
  }

  noteAnswer({ n, control }: Step): void {
    const { type } = control!;
    this.answerAt = n;
    if (type !== 'REJ' && type !== 'SREJ' && type !== 'RNR') return;
    this.objectionAt = n;
    this.objection = type;
  }

  noteDroppedAnswer(n: number): void {
    this.droppedAnswerAt = n;
  }

  noteProgress(oldest: number): void {
    if (this.highestResent === 0) return;
    if (oldest > this.highestResent) this.clear();
    else if (this.stuck !== undefined && oldest > this.stuck) this.clearStuck();
  }

  clear(): void {
    this.context.troubles[this.end].clear('retransmission');
    this.highestResent = 0;
    this.clearStuck();
  }

  add(step: Step, window: Window, count: number): void {
    const { links, tally } = this.context;
    const troubles = this.context.troubles[this.end];
    const slot = window.slot(count);
    const ns = window.numberOf(count);
    const [cause, frame] = this.causeOf(step, slot);
    // Frames behind a lost one are sent again through no fault of their own.
    const leads = count === window.oldest || (count < window.oldest && count !== window.cursor);
    const isBusy = this.objection === 'RNR' && this.objectionAt > slot.last;
    const isRefused = leads && !isBusy && cause !== 'changed' && this.answerAt > slot.last;

    links.resend(slot.first, slot.last, step.n);
    if (step.control) tally.retransmissions++;
    if (isRefused) slot.refusals++;
    slot.sendings++;
    slot.last = step.n;
    this.highestResent = Math.max(this.highestResent, count);

    if (this.stuck === undefined && isRefused && slot.sendings >= STUCK_SENDINGS && slot.refusals >= STUCK_REFUSALS) {
      const resent = troubles.get('retransmission');
      if (resent && resent.first > slot.first) troubles.withdraw(resent);
      troubles.clear('retransmission');
      this.stuck = count;
    }
    if (this.stuck === undefined) {
      troubles.raise('retransmission', step, retransmission(this.end, ns, slot.first, cause, frame));
      return;
    }
    troubles.mark('retransmission', step);
    if (this.stuck !== count) return;
    const trouble = troubles.raise(
      'stuck-frame',
      step,
      stuckFrame(this.end, ns, step.infoBytes, count < window.oldest),
    );
    trouble.first = slot.first;
    trouble.count = slot.sendings;
  }

  private clearStuck(): void {
    this.context.troubles[this.end].clear('stuck-frame');
    this.stuck = undefined;
  }

  private causeOf(step: Step, { print, fate, last, acknowledgedBy }: Slot): [ResendCause, frame: number] {
    const damagedAnswerAt = this.context.sightings.damaged[peerOf(this.end)];
    if (step.record.injected === 'duplicate') return ['duplicate', 0];
    if (step.control && print !== UNREAD && print !== fingerprint(step)) return ['changed', 0];
    if (acknowledgedBy) return ['acknowledged', acknowledgedBy];
    if (fate) return [fate, last];
    if (this.objectionAt > last) return [this.objection, this.objectionAt];
    if (this.answerAt > last) return ['checkpoint', this.answerAt];
    if (this.droppedAnswerAt > last) return ['dropped', this.droppedAnswerAt];
    return damagedAnswerAt > last ? ['damaged answer', damagedAnswerAt] : ['timeout', 0];
  }
}
