import type { StationSettings } from '../../../src-shared/config/model.ts';
import type { FrameType } from '../../../src-shared/frame/control.ts';
import type { PortContext } from '../port.ts';
import { SecondaryStation } from '../secondary-station.ts';
import { LOOP_TIMERS_MS, type Timer } from '../timers.ts';
import type { Transfer } from '../transfer.ts';

const COMMANDS: ReadonlySet<FrameType> = new Set(['I', 'RR', 'RNR', 'UI', 'UP', 'SNRM', 'DISC', 'TEST']);

/** A station on a loop. It speaks only after UP, if it has something to say, and sets F only in answer to P. */
export class LoopSecondaryStation extends SecondaryStation {
  protected override readonly commands = COMMANDS;
  private readonly nextDm: Timer;

  constructor(settings: StationSettings, port: PortContext) {
    super(settings, port);
    this.nextDm = port.timers.add();
  }

  /** UP has come: adds the frames for which it will take the go-ahead. */
  answerPoll(frames: Uint8Array[]): void {
    if (!this.enabled) return;
    if (this.transfer) this.takeAsCheckpoint(this.transfer);
    const { reply, transfer, frmr, hasTurn: final } = this;
    this.reply = undefined;
    this.hasTurn = false;
    if (frmr) return void frames.push(this.unnumbered('FRMR', frmr, final));
    if (reply) frames.push(this.unnumbered(reply.type, reply.info, reply.polled));
    if (reply?.polled) return;
    if (!transfer) return this.askForMode(frames, final);
    if (final || transfer.hasNews || transfer.sendable > 0) transfer.write(frames, Infinity, final);
    transfer.window.markCheckpoint();
  }

  /** The primary acknowledges one turn's frames before it polls for the next. */
  private takeAsCheckpoint(transfer: Transfer): void {
    this.awaitPoll();
    if (!this.up) this.goUp();
    if (this.frmr) return;
    transfer.checkpoint();
    this.disconnectIfExhausted(transfer);
  }

  /** Without this a primary with nothing to send would never learn that the station has restarted. */
  private askForMode(frames: Uint8Array[], final: boolean): void {
    if (!final && this.nextDm.running) return;
    frames.push(this.unnumbered('DM', undefined, final));
    this.nextDm.start(LOOP_TIMERS_MS.modeSetting);
  }
}
