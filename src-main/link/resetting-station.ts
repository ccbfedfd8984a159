import type { Control, FrameType } from '../../src-shared/frame/control.ts';
import type { StatusName } from '../../src-shared/status/codes.ts';
import { rejectReasons } from './reject.ts';
import { Station } from './station.ts';
import type { Transfer } from './transfer.ts';

/** A primary, on a loop or not: whatever resending cannot mend, it mends by setting the mode again. */
export abstract class ResettingStation extends Station {
  /** Resets the link, and says so, if the response is FRMR, DM or a reject condition. */
  protected resetsOn(
    transfer: Transfer,
    implemented: ReadonlySet<FrameType>,
    control: Control,
    info: Uint8Array,
  ): boolean {
    const reasons = rejectReasons(this, implemented, control, info);
    if (control.type === 'FRMR') this.resetFor('ST25RXFR', 'ST25RXFR', info);
    else if (reasons) this.resetFor('IO_LNK_RST', 'IO_INV_RESP', transfer.frmrBytes(control, reasons));
    else if (control.type === 'DM') this.resetFor('IO_LNK_RST');
    else return false;
    return true;
  }

  protected checkpoint(transfer: Transfer): void {
    transfer.checkpoint();
    this.resetIfExhausted(transfer);
  }

  protected resetIfExhausted(transfer: Transfer): void {
    if (!transfer.exhausted) return;
    this.reset('IO_TX_RETRY');
    this.report('IO_TX_RETRY');
  }

  protected reset(completion: StatusName): void {
    this.endTransfer(completion);
    this.start();
  }

  private resetFor(completion: StatusName, status?: StatusName, frmr?: Uint8Array): void {
    this.errors++;
    this.reset(completion);
    if (status) this.report(status, frmr);
  }
}
