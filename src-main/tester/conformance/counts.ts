// The sequence numbers of both ends, from one mode setting to the next. Frames are counted from 0 and never wrap here.
import { sameBytes } from '../../../src-shared/base/bytes.ts';
import { counted } from '../../../src-shared/base/text.ts';
import { type Control, sequenceDistance } from '../../../src-shared/frame/control.ts';
import type { Modulo } from '../../../src-shared/frame/record.ts';
import { Mismatch, NotApplicable } from './case.ts';
import type { Frame } from './frames.ts';

const NR_RULE =
  'N(R) starts at 0 when the mode is set, never goes back, and counts only I-frames that arrived intact, ' +
  "in sequence and with the station's own address.";
const NS_RULE =
  'N(S) starts at 0 when the mode is set and rises by one for each new I-frame. Only unacknowledged frames are repeated.';
const SAME_DATA_RULE = 'An I-frame that is sent again has the same number and the same data.';
const WINDOW_RULE = 'A station never has more I-frames unacknowledged than its window, which is less than the modulus.';

export class Counts {
  /** Our V(S). */
  next = 0;
  /** How many of our I-frames the device has acknowledged. */
  confirmed = 0;
  /** How many different I-frames the device has sent, and how many of them we have acknowledged. */
  heard = 0;
  acknowledged = 0;
  deviceIsBusy = false;
  /** How often it has said RNR. */
  busyCount = 0;
  /** Our V(R). */
  private received = 0;
  /** Our latest N(R)s may still be on their way, so a repeat can go back as far as the oldest of these. */
  private readonly acknowledgedBefore = [0, 0, 0];
  /** A device with SREJ keeps frames that came out of sequence, and may acknowledge them once the gap is filled. */
  private readonly delivered = new Set<number>();
  private readonly dataByNs: Uint8Array[] = [];

  constructor(
    readonly modulo: Modulo,
    private readonly window = modulo - 1,
  ) {}

  /** The device's I-frames that wait for our acknowledgment. */
  get outstanding(): number {
    return this.heard - this.acknowledged;
  }

  /** Some that we pretended to lose have not come again. */
  get lacksFrames(): boolean {
    return this.received < this.heard;
  }

  wrap(count: number): number {
    return sequenceDistance(0, count, this.modulo);
  }

  /** The number for an I-frame of ours. Only a frame that `isValid` may be acted on by the device. */
  takeNs({ skip = 0 }: Frame, isValid: boolean): number {
    const index = this.next + skip;
    if (isValid) this.delivered.add(index);
    if (isValid && skip === 0) this.next++;
    return this.wrap(index);
  }

  takeNr({ nr }: Frame, isValid: boolean, aheadBy: number): number {
    if (nr === 'ahead' || nr === 'behind') {
      if (this.outstanding + aheadBy >= this.modulo) {
        throw new NotApplicable('The device keeps so many I-frames outstanding that no N(R) is invalid.');
      }
      return this.wrap(nr === 'ahead' ? this.heard + aheadBy : this.acknowledged - 1);
    }
    if (nr) this.received = this.acknowledged + (nr === 'partial' ? 1 : 0);
    if (isValid) {
      this.acknowledgedBefore.shift();
      this.acknowledgedBefore.push(this.acknowledged);
      this.acknowledged = this.received;
    }
    return this.wrap(this.received);
  }

  /** Takes an I- or S-frame from the device, and throws if its numbers are wrong. Returns an I-frame's count. */
  take(control: Control, info: Uint8Array): number | undefined {
    if (control.type === 'RNR') this.busyCount++;
    if (control.format === 'S' || control.pf) this.deviceIsBusy = control.type === 'RNR';
    // SREJ names a missing frame, and need not acknowledge those before it.
    if (control.type !== 'SREJ') this.confirm(control.nr!);
    return control.type === 'I' ? this.receive(control.ns!, info) : undefined;
  }

  private confirm(nr: number): void {
    let highest = this.confirmed;
    while (this.delivered.has(highest)) highest++;
    const count = this.confirmed + sequenceDistance(this.confirmed, nr, this.modulo);
    if (count > highest) {
      const range = highest > this.confirmed ? `from ${this.wrap(this.confirmed)} to ` : '';
      throw new Mismatch(`N(R) ${range}${this.wrap(highest)}`, `N(R) ${nr}`, NR_RULE);
    }
    this.confirmed = count;
    this.next = Math.max(this.next, count);
  }

  private receive(ns: number, info: Uint8Array): number {
    const index = this.heard - sequenceDistance(ns, this.heard, this.modulo);
    if (index < this.acknowledgedBefore[0]!) throw new Mismatch(`N(S) ${this.wrap(this.heard)}`, `N(S) ${ns}`, NS_RULE);
    if (index === this.heard) {
      this.heard++;
      this.dataByNs[ns] = info;
    } else if (!sameBytes(info, this.dataByNs[ns]!)) {
      const expected = `a new I-frame with N(S) ${this.wrap(this.heard)}, or a true repeat`;
      throw new Mismatch(expected, `N(S) ${ns} again, with other data`, SAME_DATA_RULE);
    }
    if (index === this.received) this.received++;
    const limit = Math.min(this.window, this.modulo - 1);
    if (this.outstanding > limit) {
      throw new Mismatch(`at most ${counted(limit, 'I-frame')} unacknowledged`, `${this.outstanding}`, WINDOW_RULE);
    }
    return index;
  }
}
