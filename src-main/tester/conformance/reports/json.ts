// The report for programs. Its keys are published, so each is named here and none follows from an inner type.
import type { CaseResult, ConformanceReport } from '../../../../src-shared/tester/conformance.ts';
import { printableJson } from '../../../capture/exporters/printable-json.ts';

const VERSION = 1;

function caseJson({ id, group, title, rule, verdict, note, failure, durationMs, frames }: CaseResult): object {
  const evidence = failure && {
    expected: failure.expected,
    seen: failure.seen,
    frames: frames.map(({ n, time, dir, from, bytes, summary }) => ({ n, time, dir, from, bytes, summary })),
  };
  return { id, group, title, verdict, rule: failure?.rule ?? rule, note, durationMs, ...evidence };
}

export function jsonReport(report: ConformanceReport): string {
  const { device, line, startTime, durationMs, passed, failed, notApplicable, notRun, stopped } = report;
  const head = { version: VERSION, role: device.role, address: device.address, line, startTime, durationMs };
  const cases = report.cases.map(caseJson);
  return `${printableJson({ ...head, passed, failed, notApplicable, notRun, stopped, cases })}\n`;
}
