// Information transfer, which is the same at both ends: counts, window, checkpoint, REJ and busy.
import { encodeFrame, type Control, type SupervisoryType } from '../../src-shared/frame/control.ts';
import { encodeFrmr, type FrmrReason } from '../../src-shared/frame/frmr.ts';
import type { Modulo } from '../../src-shared/frame/record.ts';
import { SendWindow } from './send-window.ts';
import type { Station } from './station.ts';
import { TIMERS_MS } from './timers.ts';

/** Lasts from one mode setting to the next, so a reset leaves nothing behind. */
export class Transfer {
  readonly window: SendWindow;
  /** An I-frame was accepted, and no N(R) has told the peer. */
  owesAcknowledgment = false;
  /** The last I-frame was not the one expected. */
  outOfSequence = false;
  peerBusy = false;
  private vr = 0;
  /** An I-frame came, accepted or not, since our last frame. */
  private heardInformation = false;
  private saidBusy = false;
  /** One REJ is sent for each gap. */
  private rej: 'none' | 'due' | 'sent' = 'none';

  constructor(
    private readonly station: Station,
    readonly modulo: Modulo,
  ) {
    const size = Math.min(station.settings.window, modulo - 1);
    this.window = new SendWindow(modulo, size, station.outbox, station.complete);
  }

  /** How many I-frames may go out now. */
  get sendable(): number {
    return this.peerBusy ? 0 : this.window.sendable;
  }

  /** The peer's P or F, taken as a checkpoint now, would show frames lost. */
  get showsLoss(): boolean {
    return this.window.behindCheckpoint && !this.peerBusy;
  }

  /** The peer has used up N2 retransmissions of one frame, and wants another. */
  get exhausted(): boolean {
    return this.window.retries > this.station.settings.n2;
  }

  /** The peer was last told RNR and we are ready now, or the reverse. */
  get readinessChanged(): boolean {
    return this.saidBusy === this.station.canReceive;
  }

  /** Where a station need not speak, as on a loop: the peer should hear from us even if we have no I-frame. */
  get hasNews(): boolean {
    return this.heardInformation || this.readinessChanged;
  }

  /** Takes a legal I- or S-frame, all but its P or F. */
  receive(control: Control, info: Uint8Array): void {
    const progressed = this.window.acknowledge(control.nr!);
    if (control.type === 'RNR') this.notePeerBusy(progressed);
    else if (control.format === 'S' || control.pf) this.notePeerReady();

    if (control.type === 'I') this.receiveInformation(control.ns!, info);
    // With retries above 0 this frame is being sent again already.
    else if (control.type === 'REJ' && this.window.awaitsAcknowledgment && this.window.retries === 0) this.resend();
  }

  /** The peer's P or F answers our last F or P: whatever it left unacknowledged is sent again. */
  checkpoint(): void {
    if (this.showsLoss) this.resend();
    else if (this.window.behindCheckpoint) this.window.rewind();
  }

  /** Adds at least one frame, and at most `limit` I-frames. `handOver` puts P or F on the last. */
  write(frames: Uint8Array[], limit: number, handOver: boolean): void {
    const count = Math.min(limit, this.sendable);
    const notice = this.notice(handOver);
    for (let left = count; left > 0; left--) frames.push(this.informationFrame(handOver && left === 1 && !notice));
    if (notice || count === 0) frames.push(this.supervisoryFrame(notice ?? this.readiness, handOver));
    if (handOver) this.window.markCheckpoint();
    this.owesAcknowledgment = this.heardInformation = false;
  }

  frmrBytes(control: Control, reasons: FrmrReason[]): Uint8Array {
    const rejectedResponse = this.station.settings.role === 'primary';
    return encodeFrmr(
      { control: control.value, vs: this.window.vs, vr: this.vr, rejectedResponse, reasons },
      this.modulo,
    );
  }

  private get readiness(): SupervisoryType {
    return this.station.canReceive ? 'RR' : 'RNR';
  }

  /** What an I-frame cannot say. One with P or F would tell the peer that we are ready, so RNR ends every turn. */
  private notice(handOver: boolean): SupervisoryType | undefined {
    if (!this.station.canReceive) return handOver || !this.saidBusy ? 'RNR' : undefined;
    if (this.rej === 'due') return 'REJ';
    return this.saidBusy ? 'RR' : undefined;
  }

  private informationFrame(pf: boolean): Uint8Array {
    const ns = this.window.vs;
    const info = this.window.next();
    this.station.movedData = true;
    return encodeFrame({ address: this.station.address, type: 'I', ns, nr: this.vr, pf, info }, this.modulo);
  }

  private supervisoryFrame(type: SupervisoryType, pf: boolean): Uint8Array {
    this.saidBusy = type === 'RNR';
    if (type === 'REJ') this.rej = 'sent';
    return encodeFrame({ address: this.station.address, type, nr: this.vr, pf }, this.modulo);
  }

  private receiveInformation(ns: number, info: Uint8Array): void {
    this.heardInformation = true;
    if (!this.station.canReceive) return;
    this.outOfSequence = ns !== this.vr;
    if (this.outOfSequence) {
      if (this.station.settings.rej && this.rej === 'none') this.rej = 'due';
      return;
    }
    this.vr = (this.vr + 1) % this.modulo;
    this.rej = 'none';
    this.owesAcknowledgment = true;
    this.station.deliver(info);
  }

  private notePeerBusy(progressed: boolean): void {
    this.peerBusy = true;
    if (progressed || !this.station.busyTimer.running) this.station.busyTimer.start(TIMERS_MS.busy);
  }

  private notePeerReady(): void {
    this.peerBusy = false;
    this.station.busyTimer.stop();
  }

  private resend(): void {
    this.window.rewind();
    this.window.retries++;
    this.station.errors++;
  }
}
