// Asked for bad frames, the PCI driver ends each with its FCS and a status byte. The USB driver leaves the status
// out, although its manual promises one, so a later version may add it.
import { type LineFrame, frameWithFcs } from '../../../../src-shared/frame/record.ts';

const RX_OK = 0;

export class TrailerReader {
  /** If `hasStatus` is not known, the first good frame settles it: no frame is good both ways. */
  constructor(private hasStatus: boolean | undefined) {}

  frameOf(received: Uint8Array): LineFrame {
    if (this.hasStatus) return frameWithFcs(received.subarray(0, -1));
    const whole = frameWithFcs(received);
    if (whole.fcs === 'good') this.hasStatus = false;
    if (this.hasStatus === false || received.at(-1) !== RX_OK) return whole;
    const withoutStatus = frameWithFcs(received.subarray(0, -1));
    if (withoutStatus.fcs !== 'good') return whole;
    this.hasStatus = true;
    return withoutStatus;
  }
}
