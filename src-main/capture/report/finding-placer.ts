import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import type { Finding } from '../../../src-shared/decode/findings.ts';
import type { PlacedFinding } from './findings-section.ts';

/** Sees the frames of a selection in order, and picks out the findings that concern one of them. */
export class FindingPlacer {
  readonly placed: PlacedFinding[] = [];
  /** The next to begin is last. */
  private readonly ahead: Finding[];
  private open: Finding[] = [];

  constructor(findings: readonly Finding[]) {
    this.ahead = findings.toSorted((one, other) => other.first - one.first);
  }

  frame({ n, record, findings }: AnalyzedFrame): void {
    const { ahead } = this;
    while (ahead.length > 0 && ahead[ahead.length - 1]!.first <= n) this.open.push(ahead.pop()!);
    if (this.open.length === 0) return;
    this.open = this.open.filter((finding) => {
      const { code, port, address, last } = finding;
      if (n > last) return false;
      const isOfStation = address === undefined || address === record.bytes[0];
      if (port !== record.port || !(isOfStation || findings.some((own) => own.code === code))) return true;
      this.placed.push({ finding, at: n });
      return false;
    });
  }
}
