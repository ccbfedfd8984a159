// The terminal at address FF, which neither polls nor sets a mode. It is up whenever it is enabled.
import { encodeFrame, infoOf, parseControl } from '../../src-shared/frame/control.ts';
import type { StatusName } from '../../src-shared/status/codes.ts';
import type { OutgoingMessage, StationView } from './contract.ts';
import { Station } from './station.ts';

abstract class BroadcastStation extends Station {
  /** Nothing tells it when a blockage ends, so it stays up and tries each new message. */
  override blocked(): void {
    this.outbox.fail('IO_TX_TMOUT');
  }

  protected start(): void {
    this.goUp();
  }
}

export class BroadcastSender extends BroadcastStation {
  private leaving: OutgoingMessage[] = [];

  get hasWork(): boolean {
    return this.outbox.length > 0;
  }

  override view(): StationView {
    return { ...super.view(), queued: this.outbox.length + this.leaving.length };
  }

  override disable(): void {
    this.settle('IO_DSBL');
    super.disable();
  }

  override send(message: OutgoingMessage): void {
    if (this.enabled && !this.port.lineAvailable) this.complete(message, 'IO_TX_TMOUT');
    else super.send(message);
  }

  /** One poll cycle's share of the messages. */
  takeTurn(): Uint8Array[] {
    while (this.hasWork && this.leaving.length < this.settings.window) this.leaving.push(this.outbox.take());
    this.movedData = true;
    return this.leaving.map(({ data }) => encodeFrame({ address: this.address, type: 'UI', pf: false, info: data }));
  }

  /** Completes the messages of the last turn. */
  settle(status: StatusName): void {
    for (const message of this.leaving) this.complete(message, status);
    this.leaving.length = 0;
  }
}

export class BroadcastReceiver extends BroadcastStation {
  receive(bytes: Uint8Array): void {
    const control = parseControl(bytes, 8, 'command');
    if (!this.enabled || control?.type !== 'UI') return;
    const info = infoOf(bytes, control);
    if (info.length > this.settings.maxInfoBytes) this.errors++;
    else this.deliverUnnumbered(info);
  }

  protected override refusal(): StatusName {
    return super.refusal() ?? 'IO_PROT_REJ';
  }
}
