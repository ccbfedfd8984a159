import type { CabinetBus } from '../../../src-shared/decode/protocols/cabinet.ts';
import type { FrameType } from '../../../src-shared/frame/control.ts';
import type { Trouble } from '../findings/finding-log.ts';
import { setsMode } from './modes.ts';

/** After this many steady answers in a row, a station is no longer thought to owe late ones. */
const ANSWERS_TO_CATCH_UP = 4;

/** The latest poll of one station, and the answers that the station still owes to earlier ones. */
export class Poll {
  n = 0;
  timeUs = 0;
  type: FrameType = 'RR';
  /** On a cabinet bus, where a command has a type of its own. */
  bus: CabinetBus | undefined;
  cabinetType = 0;
  /** It awaits a final. */
  isOpen = false;
  isAnswered = false;
  /** Another finding explains why no final may come. */
  isExcused = false;
  /** The frame of this exchange that zscope dropped, or 0. */
  dropped = 0;
  /** Finals that may still come for earlier polls. */
  owed = 0;
  missed: { trouble: Trouble; timeUs: number; name: string } | undefined;
  private owesUa = false;
  private steadyAnswers = 0;
  private responseUs = 0;
  private previousResponseUs = 0;
  /** From a time when nothing was owed. */
  private quickestUs = Infinity;

  begin(n: number, timeUs: number, type: FrameType): void {
    this.n = n;
    this.timeUs = timeUs;
    this.type = type;
    this.bus = undefined;
    this.cabinetType = this.dropped = 0;
    this.isOpen = true;
    this.isAnswered = this.isExcused = false;
  }

  giveUp(): void {
    this.isOpen = false;
    this.owesUa = setsMode(this.type) || (this.owesUa && this.owed > 0);
    this.owed++;
    this.steadyAnswers = 0;
  }

  /** Takes the first frame of the answer, and returns the response time. */
  timeAnswer(timeUs: number): number {
    const responseUs = Math.max(0, Math.round(timeUs - this.timeUs));
    this.isAnswered = true;
    this.previousResponseUs = this.responseUs;
    this.responseUs = responseUs;
    if (this.owed === 0 && responseUs < this.quickestUs) this.quickestUs = responseUs;
    return responseUs;
  }

  /** Takes a final that came in turn while others are owed, and which may itself be one of those. */
  catchUp(answer: FrameType, isResending: boolean): void {
    // The line keeps frames in order, so nothing older can follow a UA that only this poll can have asked for.
    if (answer === 'UA' && !this.owesUa) this.owed = 0;
    else if (setsMode(this.type)) this.owesUa = true;

    // A station that lags by a poll answers too quickly or unevenly, and both ends resend what did arrive.
    const usualUs = Math.max(this.previousResponseUs, this.quickestUs < Infinity ? this.quickestUs : 0);
    this.steadyAnswers = isResending || this.responseUs < usualUs / 2 ? 0 : this.steadyAnswers + 1;
    if (this.steadyAnswers > ANSWERS_TO_CATCH_UP) this.owed = 0;
  }
}
