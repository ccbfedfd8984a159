import type { AnalyzedFrame } from '../../src-shared/decode/analyzed-frame.ts';
import { type Control, parseControl } from '../../src-shared/frame/control.ts';
import type { Annotations } from './annotations.ts';

const UNKNOWN = -1;
const BUSY = -2;

/** Finds, on one port, each poll and final that moved nothing and acknowledged nothing new. */
export class IdleFinder {
  /** A poll that is idle if its final is; 0 while there is none. */
  openPoll = 0;
  private openPollAddress = 0;
  private isMidTurn = false;
  /** The last N(R) that each end of each link sent, or BUSY after RNR. */
  private readonly lastNr = new Int8Array(2 * 256).fill(UNKNOWN);

  constructor(private readonly annotations: Annotations) {}

  follow({ n, record, direction, modulo, findings }: AnalyzedFrame): void {
    const poll = this.openPoll;
    this.openPoll = 0;
    const control = findings.length === 0 ? parseControl(record.bytes, modulo, direction) : undefined;
    if (!control) return;

    const address = record.bytes[0]!;
    const isNews = this.noteState(address, direction === 'command' ? 0 : 1, control);
    const isBare = control.type === 'RR' && control.pf && record.bytes.length === 1 + control.size;
    const isQuiet = isBare && !isNews && !this.isMidTurn && !record.comment && !record.injected;
    this.isMidTurn = !control.pf;
    if (!isQuiet) return;
    if (direction === 'command') {
      this.openPoll = n;
      this.openPollAddress = address;
    } else if (poll !== 0 && address === this.openPollAddress) {
      this.annotations.setIdle(poll);
      this.annotations.setIdle(n);
    }
  }

  /** Says whether the frame changes what its sender last reported. */
  private noteState(address: number, end: 0 | 1, { type, nr }: Control): boolean {
    if (type === 'UA') this.lastNr.fill(0, 2 * address, 2 * address + 2);
    if (nr === undefined) return true;
    const before = this.lastNr[2 * address + end];
    this.lastNr[2 * address + end] = type === 'RNR' ? BUSY : nr;
    return before !== UNKNOWN && before !== nr;
  }
}
