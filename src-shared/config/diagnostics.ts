import { counted } from '../base/text.ts';

/** A stretch of a source file. Lines and columns count from 1, the offset from 0, all in UTF-16 code units. */
export interface Span {
  file: string;
  line: number;
  column: number;
  offset: number;
  length: number;
}

export type Severity = 'error' | 'warning';

export interface Diagnostic extends Span {
  severity: Severity;
  /** The cause, then the likely fix. */
  message: string;
}

/** More than anybody will read; past it the input is not what it was taken for. */
const MAX_DIAGNOSTICS = 1000;

/** Thrown where reading on is pointless or would have no end. Its cause is already among the diagnostics. */
export class ReadingStopped extends Error {}

export class Diagnostics {
  readonly all: Diagnostic[] = [];
  private readonly counts = { error: 0, warning: 0 };

  add(severity: Severity, span: Span, message: string): void {
    const count = ++this.counts[severity];
    if (count <= MAX_DIAGNOSTICS) this.all.push({ ...span, severity, message });
    if (count !== MAX_DIAGNOSTICS + 1) return;
    const tooMany = `more than ${counted(MAX_DIAGNOSTICS, severity)}; the rest are not shown`;
    if (severity === 'error') this.stop(span, tooMany);
    this.all.push({ ...span, severity, message: tooMany });
  }

  error(span: Span, message: string): void {
    this.add('error', span, message);
  }

  warning(span: Span, message: string): void {
    this.add('warning', span, message);
  }

  stop(span: Span, message: string): never {
    this.all.push({ ...span, severity: 'error', message });
    throw new ReadingStopped();
  }
}

export function startOf(file: string): Span {
  return { file, line: 1, column: 1, offset: 0, length: 0 };
}

export function formatPlace({ file, line }: Span): string {
  return `"${file}"(${line})`;
}

/** `"x.answ"(12): error: …` */
export function formatDiagnostic(diagnostic: Diagnostic): string {
  return `${formatPlace(diagnostic)}: ${diagnostic.severity}: ${diagnostic.message}`;
}

/** `2 errors, 0 warnings` */
export function formatCounts(errors: number, warnings: number): string {
  return `${counted(errors, 'error')}, ${counted(warnings, 'warning')}`;
}
