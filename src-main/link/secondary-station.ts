import { parseHex } from '../../src-shared/base/hex.ts';
import type { StationSettings } from '../../src-shared/config/model.ts';
import {
  infoOf,
  parseControl,
  type Control,
  type FrameType,
  type UnnumberedType,
} from '../../src-shared/frame/control.ts';
import type { FrmrReason } from '../../src-shared/frame/frmr.ts';
import type { Modulo } from '../../src-shared/frame/record.ts';
import type { StatusName } from '../../src-shared/status/codes.ts';
import type { PortContext } from './port.ts';
import { rejectReasons, TRANSFER_TYPES } from './reject.ts';
import { Station } from './station.ts';
import type { Timer } from './timers.ts';
import type { Transfer } from './transfer.ts';
import { TurnPlan } from './turn-plan.ts';

const COMMANDS: readonly FrameType[] = [...TRANSFER_TYPES, 'SNRM', 'DISC', 'UP', 'XID', 'TEST'];
const MODE_COMMANDS: ReadonlySet<FrameType> = new Set(['SNRM', 'SNRME', 'DISC']);

interface Reply {
  type: UnnumberedType;
  info?: Uint8Array;
  /** Its command had P. */
  polled: boolean;
}

/** Disconnected without a `transfer`; with one, transferring or, while it has `frmr`, rejecting. */
export class SecondaryStation extends Station {
  /** It has been polled and has not yet sent its final. */
  hasTurn = false;
  readonly plan = new TurnPlan();
  protected readonly commands: ReadonlySet<FrameType>;
  private readonly xid: Uint8Array;
  private readonly pollTimer: Timer;
  protected frmr: Uint8Array | undefined;
  /** The answer to an unnumbered command, which the next poll collects. */
  protected reply: Reply | undefined;
  private sending = false;

  constructor(settings: StationSettings, port: PortContext) {
    super(settings, port);
    this.commands = new Set(settings.modulo === 128 ? [...COMMANDS, 'SNRME'] : COMMANDS);
    this.xid = parseHex(settings.xid);
    this.pollTimer = port.timers.add(() => this.pollsStopped());
  }

  override disable(): void {
    super.disable();
    this.pollTimer.stop();
    this.reply = undefined;
    this.hasTurn = false;
  }

  receive(bytes: Uint8Array): void {
    const control = parseControl(bytes, this.transfer?.modulo ?? 8, 'command');
    if (!this.enabled || !control) return;
    this.awaitPoll();
    const info = infoOf(bytes, control);
    const reasons = rejectReasons(this, this.commands, control, info);
    if (reasons) this.reject(control, reasons);
    else if (!this.frmr || MODE_COMMANDS.has(control.type)) this.obey(control, info);

    if (!this.isPoll(control, bytes)) return;
    this.hasTurn = true;
    if (!this.transfer) return;
    this.plan.gauge.polled(bytes, this.port.timers.nowMs);
    this.plan.begin(this.transfer);
    if (!this.up) this.goUp();
  }

  /** The next frames of its turn. */
  takeTurn(): Uint8Array[] {
    this.sending = true;
    this.pollTimer.stop();
    if (this.transfer && !this.frmr && !this.reply) return this.transferFrames(this.transfer);
    const { frmr, reply } = this;
    const answer = frmr ? this.unnumbered('FRMR', frmr) : this.unnumbered(reply?.type ?? 'DM', reply?.info);
    this.reply = undefined;
    this.hasTurn = false;
    this.plan.gauge.sending([answer], this.port.timers.nowMs);
    return [answer];
  }

  /** The frames from `takeTurn` have left, or never will. */
  stoppedSending(): void {
    this.sending = false;
    this.plan.gauge.sent(this.port.timers.nowMs);
    if (this.enabled) this.awaitPoll();
  }

  protected start(): void {
    this.awaitPoll();
  }

  protected override endTransfer(status: StatusName): void {
    super.endTransfer(status);
    this.frmr = this.reply = undefined;
    this.plan.simultaneous = false;
  }

  /** The primary cannot poll while it waits for our final, so that time does not count. */
  protected awaitPoll(): void {
    if (!this.sending) this.pollTimer.start(this.settings.pollTimeoutMs);
  }

  /** With no mode set, a station that can run modulo 128 must still find P in a two-byte control field. */
  private isPoll(control: Control, bytes: Uint8Array): boolean {
    if (this.transfer || control.format === 'U') return control.pf;
    return (parseControl(bytes, this.settings.modulo, 'command') ?? control).pf;
  }

  private obey(control: Control, info: Uint8Array): void {
    const polled = control.pf;
    switch (control.type) {
      case 'SNRM':
        return this.setMode(8, polled);
      case 'SNRME':
        return this.setMode(128, polled);
      case 'DISC':
        return this.disconnect(polled);
      case 'XID':
        this.reply = { type: 'XID', info: this.xid, polled };
        return;
      case 'TEST':
        this.reply = { type: 'TEST', info, polled };
        return;
      case 'UI':
        if (this.transfer && info.length > 0) this.deliverUnnumbered(info);
        return;
      case 'UP':
        return;
      default:
        if (this.transfer) this.receiveNumbered(this.transfer, control, info);
    }
  }

  private setMode(modulo: Modulo, polled: boolean): void {
    this.beginTransfer(modulo);
    this.reply = { type: 'UA', polled };
  }

  private disconnect(polled: boolean): void {
    if (!this.transfer) return;
    this.endTransfer('IO_LNK_RST');
    this.goDown('IO_LNK_DSC');
    this.reply = { type: 'UA', polled };
  }

  private receiveNumbered(transfer: Transfer, control: Control, info: Uint8Array): void {
    this.plan.heard(control, this.sending);
    transfer.receive(control, info);
    if (control.pf) transfer.checkpoint();
    this.disconnectIfExhausted(transfer);
  }

  /** The DM that a disconnected station answers is how it asks for a reset. */
  protected disconnectIfExhausted(transfer: Transfer): void {
    if (!transfer.exhausted) return;
    this.endTransfer('IO_TX_RETRY');
    this.report('IO_TX_RETRY');
  }

  private reject(control: Control, reasons: FrmrReason[]): void {
    if (!this.transfer || this.frmr) return;
    this.frmr = this.transfer.frmrBytes(control, reasons);
    this.errors++;
    this.report('ST25TXFR', this.frmr);
  }

  private transferFrames(transfer: Transfer): Uint8Array[] {
    const frames: Uint8Array[] = [];
    const { mostInformationFrames, final } = this.plan.next(transfer);
    this.hasTurn = !final;
    transfer.write(frames, mostInformationFrames, final);
    this.plan.gauge.sending(frames, this.port.timers.nowMs);
    return frames;
  }

  private pollsStopped(): void {
    this.transfer?.window.fail('IO_TERM_TMOUT');
    this.goDown('IO_POLL');
  }
}
