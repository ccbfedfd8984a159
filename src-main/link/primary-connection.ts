// How the primary connects to one secondary, loses it and lets it go.
import type { StationSettings } from '../../src-shared/config/model.ts';
import { isDefined, type Control } from '../../src-shared/frame/control.ts';
import type { StatusName } from '../../src-shared/status/codes.ts';
import type { PortContext } from './port.ts';
import { ResettingStation } from './resetting-station.ts';
import { TIMERS_MS, type Timer } from './timers.ts';
import { UnansweredPolls } from './unanswered-polls.ts';

/**
 *   off ─enable─▶ waking (RPC only) ─any final─▶ connecting ─UA─▶ connected ─disable, RD─▶ disconnecting
 *
 * A reset leads from connected back to the start. Disconnecting ends in off, or after RD in slow polls.
 */
type Phase = 'off' | 'waking' | 'connecting' | 'connected' | 'disconnecting';

export abstract class PrimaryConnection extends ResettingStation {
  protected phase: Phase = 'off';
  /** A poll has gone out in this phase. Until then, whatever arrives answers one from the phase before. */
  protected asked = false;
  /** Tries of this phase's command that failed, answered or not. */
  private failures = 0;
  /** Polls in a row that got no final. */
  protected silences = 0;
  /** A disable waits for its DISC, and perhaps an enable waits for that. */
  protected leaving: 'no' | 'for-good' | 'to-return' = 'no';
  /** A repeated SNRM may bring a second UA, but not after any other answer. */
  protected spareUaPossible = false;
  protected readonly unanswered = new UnansweredPolls();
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
  protected get settling(): boolean {
    return this.unanswered.uaPossible;
  }

  private enter(phase: Phase): void {
    this.phase = phase;
    this.asked = false;
    this.failures = 0;
  }

  protected command(): Uint8Array {
    if (this.silences > this.settings.n2) this.rest();
    this.unanswered.sent(this.phase !== 'waking');
    if (this.phase === 'waking') return this.unnumbered('UI');
    if (this.phase === 'disconnecting') return this.unnumbered('DISC');
    return this.unnumbered(this.settings.modulo === 128 ? 'SNRME' : 'SNRM');
  }

  private rest(): void {
    if (this.settings.noSlowPoll || this.leaving !== 'no') return;
    this.slowPoll.start(this.port.settings.slowPollMs ?? TIMERS_MS.slowPoll);
  }

  protected receiveDisconnected({ type, format, pf }: Control, info: Uint8Array): boolean {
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

  protected commandFailed(): void {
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

  protected beginDisconnect(frames: Uint8Array[]): void {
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
