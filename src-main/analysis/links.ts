import type { RelatedFrames } from '../../src-shared/decode/analyzed-frame.ts';
import { CountColumn } from './count-column.ts';

/** Which frames belong together. Each link is kept as a distance, which nearly always fits a byte. */
export class Links {
  /** From a poll on to its final, or from a response back to its poll. */
  private readonly turn = new CountColumn();
  /** On a poll, plus one. */
  private readonly responseUs = new CountColumn();
  private readonly acknowledgment = new CountColumn();
  private readonly original = new CountColumn();
  private readonly nextSending = new CountColumn();
  private readonly rejected = new CountColumn();

  answer(poll: number, response: number, isFinal: boolean): void {
    this.turn.set(response, response - poll);
    if (isFinal) this.turn.set(poll, response - poll);
  }

  timeAnswer(poll: number, responseUs: number): void {
    this.responseUs.set(poll, responseUs + 1);
  }

  /** Goes through the sendings from the first, as far as they are still held, and then takes the last. */
  acknowledge(first: number, last: number, by: number): void {
    for (let n = first, distance = 1; n < last && distance > 0; n += distance) {
      this.acknowledgment.set(n, by - n);
      distance = this.nextSending.get(n);
    }
    this.acknowledgment.set(last, by - last);
  }

  resend(first: number, previous: number, n: number): void {
    this.original.set(n, n - first);
    this.nextSending.set(previous, n - previous);
  }

  reject(rejected: number, frmr: number): void {
    this.rejected.set(frmr, frmr - rejected);
  }

  of(n: number, isCommand: boolean): RelatedFrames {
    const turn = this.turn.get(n);
    const poll = isCommand ? n : n - turn;
    const isTimed = isCommand || (turn > 0 && this.turn.get(poll) === turn);
    const responseUs = isTimed ? this.responseUs.get(poll) : 0;
    const at = (distance: number): number | undefined => (distance === 0 ? undefined : n + distance);
    return {
      poll: isCommand ? undefined : at(-turn),
      final: isCommand ? at(turn) : undefined,
      responseMs: responseUs === 0 ? undefined : (responseUs - 1) / 1000,
      acknowledgedBy: at(this.acknowledgment.get(n)),
      original: at(-this.original.get(n)),
      retransmittedAs: at(this.nextSending.get(n)),
      rejected: at(-this.rejected.get(n)),
    };
  }

  forgetBefore(n: number): void {
    const { turn, responseUs, acknowledgment, original, nextSending, rejected } = this;
    for (const column of [turn, responseUs, acknowledgment, original, nextSending, rejected]) column.forgetBefore(n);
  }
}
