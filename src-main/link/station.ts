import type { StationSettings } from '../../src-shared/config/model.ts';
import { encodeFrame, type UnnumberedType } from '../../src-shared/frame/control.ts';
import type { Modulo } from '../../src-shared/frame/record.ts';
import type { StatusName } from '../../src-shared/status/codes.ts';
import type { OutgoingMessage, StationView } from './contract.ts';
import { Outbox, type Complete } from './outbox.ts';
import type { PortContext } from './port.ts';
import type { Timer } from './timers.ts';
import { Transfer } from './transfer.ts';

/**
 * What every kind of terminal has: its messages, its statuses, and whether it is up.
 * An enabled terminal is coming up, up or down. It stays up through a reset, and only a down one refuses messages.
 */
export abstract class Station {
  readonly address: number;
  readonly outbox: Outbox;
  readonly busyTimer: Timer;
  /** Present while the mode is set. */
  transfer: Transfer | undefined;
  enabled = false;
  active = false;
  up = false;
  receiverFull = false;
  errors = 0;
  /** Set with each message sent or received, and cleared by whoever paces the polls. */
  movedData = false;
  private downFor: StatusName | undefined;

  constructor(
    readonly settings: StationSettings,
    protected readonly port: PortContext,
  ) {
    this.address = settings.address;
    this.outbox = new Outbox(this.complete);
    this.busyTimer = port.timers.add(() => {
      this.transfer?.window.withdraw('IO_BUSY');
      this.outbox.fail('IO_BUSY');
    });
  }

  readonly complete: Complete = ({ id }, status) => {
    this.port.events.push({ kind: 'completed', address: this.address, id, status });
  };

  get canReceive(): boolean {
    return this.active && !this.receiverFull;
  }

  view(): StationView {
    const { enabled, active, up, errors } = this;
    return { enabled, active, up, errors, queued: this.outbox.length + (this.transfer?.window.uncompleted ?? 0) };
  }

  enable(): void {
    this.active = true;
    if (this.enabled) return;
    this.enabled = true;
    this.downFor = undefined;
    this.start();
  }

  disable(): void {
    if (!this.enabled) return;
    this.endTransfer('IO_LNK_RST');
    this.outbox.fail('IO_DSBL');
    this.finishDisable();
  }

  send(message: OutgoingMessage): void {
    const refusal = this.refusal();
    if (refusal) this.complete(message, refusal);
    else this.outbox.add(message);
  }

  deliver(data: Uint8Array): void {
    this.movedData = true;
    this.port.events.push({ kind: 'received', address: this.address, data });
  }

  /** Nothing can be sent on the port. What was sent may or may not have arrived, so the mode must be set again. */
  blocked(): void {
    this.errors++;
    this.endTransfer('IO_TX_TMOUT');
    this.outbox.fail('IO_TX_TMOUT');
    this.goDown('IO_TX_TMOUT');
  }

  /** `port.lineAvailable` has changed. */
  lineChanged?(): void;

  /** Only a loop's primary sends TEST of its own accord. */
  setTestData?(data: Uint8Array): StatusName;

  /** The terminal has just been enabled. */
  protected abstract start(): void;

  protected refusal(): StatusName | undefined {
    if (!this.enabled) return 'IO_DSBL';
    return this.downFor && 'IO_DOWN';
  }

  protected finishDisable(): void {
    this.enabled = this.active = this.up = false;
    this.report('IO_DSBL');
  }

  /** Nobody sends a UI again, so one that finds no room is counted as lost. */
  protected deliverUnnumbered(data: Uint8Array): void {
    if (this.canReceive) this.deliver(data);
    else this.errors++;
  }

  protected beginTransfer(modulo: Modulo): void {
    this.endTransfer('IO_LNK_RST');
    this.transfer = new Transfer(this, modulo);
    this.goUp();
  }

  /** Completes what was sent and not acknowledged. The rest waits for the next mode setting. */
  protected endTransfer(status: StatusName): void {
    this.transfer?.window.fail(status);
    this.transfer = undefined;
    this.busyTimer.stop();
  }

  protected goUp(): void {
    this.up = true;
    this.downFor = undefined;
    this.report('IO_OK');
  }

  /** Each cause is reported once, however long it lasts. */
  protected goDown(status: StatusName): void {
    this.up = false;
    this.outbox.fail('IO_DOWN');
    if (this.downFor !== status) this.report(status);
    this.downFor = status;
  }

  protected report(status: StatusName, frmr?: Uint8Array): void {
    this.port.events.push({ kind: 'status', address: this.address, status, down: !this.up, ...(frmr && { frmr }) });
  }

  protected unnumbered(type: UnnumberedType, info?: Uint8Array, pf = true): Uint8Array {
    return encodeFrame({ address: this.address, type, pf, info });
  }
}
