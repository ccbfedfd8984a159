// What the primary sends to one secondary in a turn, and makes of the answer. Its port decides when the turn comes.
import { infoOf, parseControl, type Control, type FrameType } from '../../src-shared/frame/control.ts';
import { LateFinals } from './late-finals.ts';
import { PrimaryConnection } from './primary-connection.ts';
import { TRANSFER_TYPES } from './reject.ts';
import { RoundTrip } from './round-trip.ts';
import type { Transfer } from './transfer.ts';

const RESPONSES: ReadonlySet<FrameType> = new Set([...TRANSFER_TYPES, 'DM', 'RD', 'FRMR']);

export class PrimaryStation extends PrimaryConnection {
  /** The poll has had a final, which may belong to an earlier one. */
  private finalInDoubt = false;
  private readonly lateFinals = new LateFinals();
  private readonly roundTrip = new RoundTrip();

  /** It has an I-frame to send, and the secondary is there to take it. */
  get hasWork(): boolean {
    return this.leaving === 'no' && !this.silent && !this.settling && (this.transfer?.sendable ?? 0) > 0;
  }

  /** Two-way simultaneous: it is taking new data, and acknowledges within the turn, so no window bounds the reply. */
  get streaming(): boolean {
    return this.simultaneous && this.leaving === 'no' && (this.transfer?.owesAcknowledgment ?? false);
  }

  /** The frames of one turn, the last with P. */
  takeTurn(): Uint8Array[] {
    const frames: Uint8Array[] = [];
    if (this.leaving !== 'no' && this.phase !== 'disconnecting') this.beginDisconnect(frames);
    this.asked = true;
    this.finalInDoubt = false;
    const count = Math.min(this.turnLimit, this.transfer?.sendable ?? 0);
    this.roundTrip.pollStarted(this.port.timers.nowMs, count);
    if (!this.transfer) return [...frames, this.command()];
    this.transfer.write(frames, count, true);
    this.unanswered.sent(false);
    return frames;
  }

  pollLeft(): void {
    this.roundTrip.pollLeft(this.port.timers.nowMs);
  }

  /** One frame without P, to send while a poll is outstanding. With `prolong`, a bare acknowledgment will do. */
  interject(isPolled: boolean, prolong: boolean): Uint8Array[] | undefined {
    const acknowledges = prolong && this.streaming;
    const acknowledgesFirst = acknowledges && this.roundTrip.answersSpaced;
    const sendsData = this.hasWork && !acknowledgesFirst && !(isPolled && this.savesWindow);
    if (!sendsData && !acknowledges) return undefined;
    const frames: Uint8Array[] = [];
    this.transfer?.write(frames, sendsData ? 1 : 0, false);
    return frames;
  }

  /** Takes a frame, in turn or not, and says whether it ends the turn. */
  receive(bytes: Uint8Array, polled: boolean): boolean {
    const control = parseControl(bytes, this.settings.modulo, 'response');
    if (!control) return false;
    const info = infoOf(bytes, control);
    const spareUaPossible = this.spareUaPossible || this.settling;
    this.unanswered.received(control);
    if (!this.transfer) return this.receiveDisconnected(control, info);
    if (control.type === 'UA' && spareUaPossible) return !this.asked;
    this.spareUaPossible = false;
    if (control.pf) this.silences = 0;
    return this.receiveConnected(this.transfer, control, info, polled);
  }

  /** T1 ran out on its poll. */
  timedOut(): void {
    if (!this.asked) return;
    if (this.finalInDoubt && this.transfer) {
      this.lateFinals.dismiss();
      return this.checkpoint(this.transfer);
    }
    this.errors++;
    this.silences++;
    if (!this.transfer) return this.commandFailed();
    this.lateFinals.pollTimedOut();
    if (this.silences > this.settings.n2) this.reset('IO_TERM_TMOUT');
  }

  private get simultaneous(): boolean {
    return this.settings.twoWaySimultaneous && !this.settings.halfDuplex;
  }

  /** A bare final acknowledges nothing that followed its poll, so half the window is kept for the next round. */
  private get savesWindow(): boolean {
    return !this.roundTrip.answersWithData && this.transfer!.window.pastCheckpoint >= this.settings.window / 2;
  }

  /** How many I-frames go with a poll. */
  private get turnLimit(): number {
    // After a timeout nothing is sent until the secondary has said what it lacks.
    if (this.silent || this.settling) return 0;
    const place = this.simultaneous ? this.roundTrip.pollPlace(this.settings.window) : 'last';
    if (place === 'last') return Infinity;
    // A poll of its own must have something to fetch: data, or an acknowledgment.
    return place === 'before' && (this.roundTrip.answersWithData || this.transfer?.window.awaitsAcknowledgment) ? 0 : 1;
  }

  private receiveConnected(transfer: Transfer, control: Control, info: Uint8Array, polled: boolean): boolean {
    if (this.resetsOn(transfer, RESPONSES, control, info)) return control.pf;
    if (control.type === 'RD') this.beginDisconnect([]);
    else {
      if (control.type === 'I') this.roundTrip.heardData();
      else if (control.type === 'RR' && !control.pf) this.roundTrip.heardSpacer();
      if (control.format !== 'U') transfer.receive(control, info);
      else if (info.length > 0) this.deliverUnnumbered(info);
      if (control.pf && polled) return this.receiveFinal(transfer, control);
      this.resetIfExhausted(transfer);
    }
    return control.pf;
  }

  private receiveFinal(transfer: Transfer, { type }: Control): boolean {
    this.roundTrip.answered(this.port.timers.nowMs);
    const clean = !transfer.showsLoss && !(type === 'I' && transfer.outOfSequence);
    this.finalInDoubt = this.lateFinals.suspects(clean);
    if (!this.finalInDoubt) this.checkpoint(transfer);
    return !this.finalInDoubt;
  }
}
