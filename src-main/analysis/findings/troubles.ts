// The grouping rule: the same trouble at one place, turn after turn until it clears, is one finding.
import { FINDINGS, type FindingCode } from '../../../src-shared/decode/findings.ts';
import type { Tally } from '../statistics/tally.ts';
import type { Moment } from '../tracker/step.ts';
import { type Explain, type FindingLog, Trouble } from './finding-log.ts';

/** These end on a sign of their own, such as an acknowledgment. The rest end with a turn that is free of them. */
const LASTING: ReadonlySet<FindingCode> = new Set(['no-response', 'retransmission', 'stuck-frame', 'busy', 'refused']);
const MOST_SUSPECTS = 4096;

/** A finding that later frames may show to be no more than a gap in the capture. */
export interface Suspicion {
  trouble: Trouble;
  frames: number[];
}

/** The open findings of one end of a link, or of a port. */
export class Troubles {
  private readonly open = new Map<FindingCode, Trouble>();

  constructor(
    private readonly log: FindingLog,
    private readonly port: string,
    private readonly address: number | undefined,
    private readonly tally: Tally,
  ) {}

  get isClear(): boolean {
    return this.open.size === 0;
  }

  get(code: FindingCode): Trouble | undefined {
    return this.open.size === 0 ? undefined : this.open.get(code);
  }

  /** Marks the frame, and adds it to the open finding with this code or starts one. */
  raise(code: FindingCode, at: Moment, explain: Explain): Trouble {
    this.mark(code, at);
    return this.count(code, at, 1, explain);
  }

  /** For what is a finding of its own each time. */
  raiseAlone(code: FindingCode, at: Moment, explain: Explain): void {
    this.raise(code, at, explain);
    this.clear(code);
  }

  /** For frames that the capture does not hold. */
  count(code: FindingCode, { n, timeUs }: Moment, frames: number, explain: Explain): Trouble {
    let trouble = this.open.get(code);
    if (!trouble) {
      trouble = this.log.add(new Trouble(code, this.port, this.address, n, timeUs, explain));
      this.open.set(code, trouble);
    }
    trouble.last = n;
    trouble.endUs = timeUs;
    trouble.count += frames;
    trouble.isFresh = true;
    return trouble;
  }

  mark(code: FindingCode, { n, timeUs }: Moment): void {
    const { annotations } = this.log;
    if (FINDINGS[code].severity !== 'note' && !annotations.isMarked(n)) this.tally.addError(timeUs);
    annotations.mark(n, code);
  }

  /** Raises a finding that may be withdrawn. Undefined if it joins one that is not in doubt. */
  suspect(code: FindingCode, at: Moment, explain: Explain, earlier: Suspicion | undefined): Suspicion | undefined {
    const trouble = this.raise(code, at, explain);
    if (trouble.count === 1) return { trouble, frames: [at.n] };
    if (earlier?.trouble !== trouble) return undefined;
    if (earlier.frames.length < MOST_SUSPECTS) earlier.frames.push(at.n);
    return earlier;
  }

  /** Takes a finding back, and its mark off these frames. */
  withdraw(trouble: Trouble, frames: readonly number[] = []): void {
    for (const n of frames) this.log.annotations.unmark(n, trouble.code);
    if (this.open.get(trouble.code) === trouble) this.open.delete(trouble.code);
    this.log.remove(trouble);
  }

  clear(code: FindingCode): void {
    const trouble = this.get(code);
    if (!trouble) return;
    trouble.isOpen = false;
    this.open.delete(code);
  }

  endTurn(): void {
    if (this.open.size === 0) return;
    for (const trouble of this.open.values()) {
      if (!trouble.isFresh && !LASTING.has(trouble.code)) this.clear(trouble.code);
      trouble.isFresh = false;
    }
  }
}
