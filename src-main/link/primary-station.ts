// The primary's dealings with one secondary. When it gets a turn is for its port to decide.
import type { StationSettings } from '../../src-shared/config/model.ts';
import { infoOf, isDefined, parseControl, type Control, type FrameType } from '../../src-shared/frame/control.ts';
import type { StatusName } from '../../src-shared/status/codes.ts';
import { LateFinals } from './late-finals.ts';
import type { PortContext } from './port.ts';
import { TRANSFER_TYPES } from './reject.ts';
import { ResettingStation } from './resetting-station.ts';
import { TIMERS_MS, type Timer } from './timers.ts';
import type { Transfer } from './transfer.ts';

const RESPONSES: ReadonlySet<FrameType> = new Set([...TRANSFER_TYPES, 'DM', 'RD', 'FRMR']);

/**
 *   off ─enable─▶ waking (RPC only) ─any final─▶ connecting ─UA─▶ connected ─disable, RD─▶ disconnecting
 *
 * A reset leads from connected back to the start. Disconnecting ends in off, or after RD in slow polls.
 */
type Phase = 'off' | 'waking' | 'connecting' | 'connected' | 'disconnecting';

export class PrimaryStation extends ResettingStation {
  private phase: Phase = 'off';
  /** A poll has gone out in this phase. Until then, whatever arrives answers one from the phase before. */
  private asked = false;
  /** Tries of this phase's command that failed, answered or not. */
  private failures = 0;
  /** Polls in a row that got no final. */
  private silences = 0;
  /** A disable waits for its DISC, and perhaps an enable waits for that. */
  private leaving: 'no' | 'for-good' | 'to-return' = 'no';
  /** A repeated SNRM may bring a second UA, but not after any other answer. */
  private spareUaPossible = false;
  /** SNRM and DISC commands whose UA may still be on its way. */
  private uasOwed = 0;
  /** The poll has had a final, which may belong to an earlier one. */
  private finalInDoubt = false;
  private readonly lateFinals = new LateFinals();
  private readonly slowPoll: Timer;

  constructor(settings: StationSettings, port: PortContext) {
    super(settings, port);
    this.slowPoll = port.timers.add();
  }

  get wantsTurn(): boolean {
    return this.enabled && !this.slowPoll.running;
  }

  /** Its next poll will probably cost the port a whole T1. */
  get silent(): boolean {
    return this.silences > 0;
  }

  /** It has an I-frame to send, and the secondary is there to take it. */
  get hasWork(): boolean {
    return this.leaving === 'no' && !this.silent && !this.settling && (this.transfer?.sendable ?? 0) > 0;
  }

  /** Two-way simultaneous: it is taking new data, and acknowledges within the turn, so no window bounds the reply. */
  get streaming(): boolean {
    return this.simultaneous && this.leaving === 'no' && (this.transfer?.owesAcknowledgment ?? false);
  }

  override get canReceive(): boolean {
    return super.canReceive && !this.settling;
  }

  /** Enabling a down terminal again tries it at once. */
  override enable(): void {
    this.slowPoll.stop();
    if (this.leaving !== 'no') this.leaving = 'to-return';
    super.enable();
  }

  /** The poll in progress runs its course first, so that its final can still acknowledge messages. */
  override disable(): void {
    if (!this.enabled) return;
    this.leaving = 'for-good';
    this.outbox.fail('IO_DSBL');
    this.slowPoll.stop();
    if (!this.port.lineAvailable) this.disconnected();
  }

  override blocked(): void {
    super.blocked();
    if (this.leaving === 'no') this.start();
    else this.disconnected();
  }

  override lineChanged(): void {
    this.slowPoll.stop();
    if (this.leaving !== 'no' && !this.port.lineAvailable) this.disconnected();
  }

  /** The frames of one turn, the last with P. */
  takeTurn(): Uint8Array[] {
    const frames: Uint8Array[] = [];
    if (this.leaving !== 'no' && this.phase !== 'disconnecting') this.beginDisconnect(frames);
    this.asked = true;
    this.finalInDoubt = false;
    if (this.transfer) this.transfer.write(frames, this.turnLimit, true);
    else frames.push(this.command());
    return frames;
  }

  /** One frame without P, to send while a poll is outstanding. With `prolong`, a bare acknowledgment will do. */
  interject(prolong: boolean): Uint8Array[] | undefined {
    if (!this.hasWork && !(prolong && this.streaming)) return undefined;
    const frames: Uint8Array[] = [];
    this.transfer?.write(frames, this.hasWork ? 1 : 0, false);
    return frames;
  }

  /** Takes a frame, in turn or not, and says whether it ends the turn. */
  receive(bytes: Uint8Array, polled: boolean): boolean {
    const control = parseControl(bytes, this.settings.modulo, 'response');
    if (!control) return false;
    const info = infoOf(bytes, control);
    if (control.type === 'UA' && this.settling) this.uasOwed--;
    if (!this.transfer) return this.receiveDisconnected(control, info);
    if (control.type === 'UA' && this.spareUaPossible) return !this.asked;
    this.spareUaPossible = false;
    this.uasOwed = 0;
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

  protected start(): void {
    this.silences = 0;
    this.slowPoll.stop();
    this.enter(this.settings.remotePowerControl ? 'waking' : 'connecting');
  }

  protected override refusal(): StatusName | undefined {
    if (this.leaving === 'no') return super.refusal();
    return this.leaving === 'for-good' ? 'IO_DSBL' : undefined;
  }

  /**
   * No data moves either way while a UA may be on its way. After another reset it would pass for the new UA, and the
   * counts in the frames behind it would acknowledge the wrong messages.
   */
  private get settling(): boolean {
    return this.uasOwed > 0;
  }

  private get simultaneous(): boolean {
    return this.settings.twoWaySimultaneous && !this.settings.halfDuplex;
  }

  /** How many I-frames go with a poll. */
  private get turnLimit(): number {
    // After a timeout nothing is sent until the secondary has said what it lacks.
    if (this.silent || this.settling) return 0;
    if (!this.simultaneous) return Infinity;
    // An early poll lets the secondary send during the rest. One that is sending already is not kept waiting at all.
    return this.streaming ? 0 : 1;
  }

  private enter(phase: Phase): void {
    this.phase = phase;
    this.asked = false;
    this.failures = 0;
  }

  private command(): Uint8Array {
    if (this.silences > this.settings.n2) this.rest();
    if (this.phase === 'waking') return this.unnumbered('UI');
    this.uasOwed++;
    if (this.phase === 'disconnecting') return this.unnumbered('DISC');
    return this.unnumbered(this.settings.modulo === 128 ? 'SNRME' : 'SNRM');
  }

  private rest(): void {
    if (this.settings.noSlowPoll || this.leaving !== 'no') return;
    this.slowPoll.start(this.port.settings.slowPollMs ?? TIMERS_MS.slowPoll);
  }

  private receiveDisconnected({ type, format, pf }: Control, info: Uint8Array): boolean {
    if (!this.asked || !pf) return pf;
    // Our own command, echoed by the line, is no sign of life.
    if (!isDefined(type, 'response')) return false;
    this.silences = 0;
    this.slowPoll.stop();
    if (this.phase === 'waking') this.enter('connecting');
    // A numbered final is left over from before the reset, and the real answer may follow it.
    else if (format !== 'U') return false;
    else if (this.phase === 'connecting' && type === 'UA' && info.length === 0) this.connected();
    else if (this.phase === 'disconnecting' && (type === 'UA' || type === 'DM')) this.disconnected();
    else this.commandFailed();
    return true;
  }

  private commandFailed(): void {
    if (++this.failures <= this.settings.n2) return;
    if (this.phase === 'disconnecting') return this.disconnected();
    if (this.leaving === 'no') this.goDown('IO_TX_RETRY');
    if (this.silences !== this.settings.n2 + 1) return;
    if (this.settings.remotePowerControl) this.phase = 'waking';
    this.rest();
  }

  private connected(): void {
    this.enter('connected');
    this.spareUaPossible = true;
    this.beginTransfer(this.settings.modulo);
  }

  private receiveConnected(transfer: Transfer, control: Control, info: Uint8Array, polled: boolean): boolean {
    if (this.resetsOn(transfer, RESPONSES, control, info)) return control.pf;
    if (control.type === 'RD') this.beginDisconnect([]);
    else {
      if (control.format !== 'U') transfer.receive(control, info);
      else if (info.length > 0) this.deliverUnnumbered(info);
      if (control.pf && polled) return this.receiveFinal(transfer, control);
      this.resetIfExhausted(transfer);
    }
    return control.pf;
  }

  private receiveFinal(transfer: Transfer, { type }: Control): boolean {
    const clean = !transfer.showsLoss && !(type === 'I' && transfer.outOfSequence);
    this.finalInDoubt = this.lateFinals.suspects(clean);
    if (!this.finalInDoubt) this.checkpoint(transfer);
    return !this.finalInDoubt;
  }

  private beginDisconnect(frames: Uint8Array[]): void {
    // Otherwise the secondary would report as failed the messages that we have just taken.
    if (this.transfer?.owesAcknowledgment) this.transfer.write(frames, 0, false);
    this.endTransfer('IO_LNK_RST');
    this.enter('disconnecting');
    // One try is enough for a station that was not there.
    if (!this.up) this.failures = this.settings.n2;
    this.up = false;
    if (this.leaving === 'no') this.goDown('IO_LNK_DSC');
    else this.report('IO_LNK_DSC');
  }

  private disconnected(): void {
    const { leaving } = this;
    if (leaving === 'no') {
      this.start();
      return this.rest();
    }
    this.endTransfer('IO_LNK_RST');
    this.enter('off');
    this.leaving = 'no';
    this.finishDisable();
    if (leaving === 'to-return') this.enable();
  }
}
