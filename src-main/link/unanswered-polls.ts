import type { Control } from '../../src-shared/frame/control.ts';

/** An answer that is later than this many further polls is taken never to come. */
const REMEMBERED_POLLS = 32;

/**
 * The polls whose answers may still be on their way. Finals come in order but do not name their poll, so each is set
 * against the oldest that it could answer. The list may thus hold polls that are done with, but lacks none that is not.
 */
export class UnansweredPolls {
  /** Oldest first: whether each was one that UA answers. */
  private readonly wantUa: boolean[] = [];

  get uaPossible(): boolean {
    return this.wantUa.includes(true);
  }

  sent(wantsUa: boolean): void {
    if (this.wantUa.push(wantsUa) > REMEMBERED_POLLS) this.wantUa.shift();
  }

  received({ type, format, pf }: Control): void {
    if (type !== 'UA' && !pf) return;
    // DM, FRMR and their like can answer any poll.
    const index = format === 'U' && type !== 'UA' ? 0 : this.wantUa.indexOf(type === 'UA');
    for (let done = 0; done <= index; done++) this.wantUa.shift();
  }
}
