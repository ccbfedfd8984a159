import { sameBytes } from '../../src-shared/base/bytes.ts';
import { counted } from '../../src-shared/base/text.ts';
import { checkedMessage } from '../../src-main/console/zterm/test-messages.ts';

/** What is known of one message. */
const ARRIVED = 1;
const ACKNOWLEDGED = 2;
const FAILED = 4;

export interface Totals {
  sent: number;
  acknowledged: number;
  failed: number;
  arrived: number;
}

/** The fate of each message that one terminal sends to another. */
export class Ledger {
  readonly totals: Totals = { sent: 0, acknowledged: 0, failed: 0, arrived: 0 };
  /** The number of the newest message to arrive. They count from 0. */
  lastArrived = -1;
  private readonly fates: number[] = [];

  constructor(
    readonly from: number,
    readonly to: number,
    private readonly complain: (problem: string) => void,
  ) {}

  /** Resolves with whether the message was acknowledged. */
  async sendNext(send: (data: Uint8Array) => Promise<string>): Promise<boolean> {
    const number = this.totals.sent++;
    this.fates.push(0);
    const isOk = (await send(this.message(number))) === 'IO_OK';
    this.fates[number]! |= isOk ? ACKNOWLEDGED : FAILED;
    this.totals[isOk ? 'acknowledged' : 'failed']++;
    return isOk;
  }

  /** Takes a whole message or, from a console's listing, its first bytes and its length. */
  arrived(data: Uint8Array, length = data.length): void {
    const number = length < 4 ? Infinity : Buffer.from(data).readUInt32BE();
    const expected = number < this.totals.sent ? this.message(number) : undefined;
    if (expected?.length !== length || !sameBytes(data, expected.subarray(0, data.length))) {
      return this.problem(`a message of ${length} bytes arrived that was never sent`);
    }
    if (number <= this.lastArrived) this.problem(`message ${number} arrived after message ${this.lastArrived}`);
    this.lastArrived = number;
    this.fates[number]! |= ARRIVED;
    this.totals.arrived++;
  }

  /** Call it once nothing is on its way. A message that failed may have arrived or not. */
  close(): void {
    const count = (fates: number[]): number => this.fates.filter((fate) => fates.includes(fate)).length;
    const [open, lost] = [count([0, ARRIVED]), count([ACKNOWLEDGED])];
    if (open > 0) this.problem(`${counted(open, 'message')} never completed`);
    if (lost > 0) this.problem(`${counted(lost, 'message')} got IO_OK and never arrived`);
    if (this.totals.acknowledged === 0) this.problem('no message got through');
  }

  /** From 12 to 1024 bytes long. */
  private message(number: number): Uint8Array {
    return checkedMessage({ number, total: 0, application: this.from, length: 12 + ((number * 389) % 1013) });
  }

  private problem(text: string): void {
    this.complain(`ZLU ${this.from} to ZLU ${this.to}: ${text}`);
  }
}
