import { FINDINGS, type Finding, type FindingCode, type Severity } from '../../../src-shared/decode/findings.ts';
import type { Annotations } from '../annotations.ts';
import { folded } from './words.ts';

/** Past this many, the older half is folded into one finding for each code at each station. */
const MOST_FINDINGS = 50_000;

/** Writes a finding's message, when somebody asks for it. */
export type Explain = (trouble: Trouble) => string;

/** A finding while it grows. */
export class Trouble {
  severity: Severity;
  last: number;
  count = 0;
  endUs: number;
  isOpen = true;
  /** It has happened since the station was last polled. */
  isFresh = true;
  /** The finding as it was last listed, while that still holds. */
  listed: Finding | undefined;

  constructor(
    readonly code: FindingCode,
    readonly port: string,
    public address: number | undefined,
    public first: number,
    readonly startUs: number,
    public explain: Explain,
  ) {
    this.severity = FINDINGS[code].severity;
    this.last = first;
    this.endUs = startUs;
  }

  get durationMs(): number {
    return Math.max(0, this.endUs - this.startUs) / 1000;
  }

  reword(explain: Explain): void {
    this.explain = explain;
    this.listed = undefined;
  }
}

export class FindingLog {
  private readonly troubles = new Set<Trouble>();
  private readonly summaries = new Map<string, Trouble>();

  constructor(readonly annotations: Annotations) {}

  add(trouble: Trouble): Trouble {
    if (this.troubles.size >= MOST_FINDINGS) this.foldOldest();
    this.troubles.add(trouble);
    return trouble;
  }

  remove(trouble: Trouble): void {
    this.troubles.delete(trouble);
  }

  list(): Finding[] {
    return [...this.summaries.values(), ...this.troubles].map(findingOf).sort((a, b) => a.first - b.first);
  }

  private foldOldest(): void {
    for (const trouble of this.troubles) {
      if (this.troubles.size <= MOST_FINDINGS / 2) return;
      // Open ones are bounded by the number of stations, and are folded only if they alone fill the log.
      if (!trouble.isOpen) this.fold(trouble);
    }
    if (this.troubles.size >= MOST_FINDINGS) for (const trouble of this.troubles) this.fold(trouble);
  }

  private fold(trouble: Trouble): void {
    const { code, port, address, first, startUs } = trouble;
    const key = `${code} ${trouble.severity} ${address} ${port}`;
    const summary = this.summaries.get(key) ?? new Trouble(code, port, address, first, startUs, folded(trouble));
    summary.severity = trouble.severity;
    summary.count += trouble.count;
    summary.last = Math.max(summary.last, trouble.last);
    this.summaries.set(key, summary);
    this.troubles.delete(trouble);
  }
}

function findingOf(trouble: Trouble): Finding {
  if (trouble.listed) return trouble.listed;
  const { code, severity, port, address, first, last, count } = trouble;
  const place = address === undefined ? { port } : { port, address };
  const finding = { code, severity, ...place, first, last, count, message: trouble.explain(trouble) };
  if (!trouble.isOpen) trouble.listed = finding;
  return finding;
}
