// A conformance test on a lent port, and the files that can be made of it.
import type { ConformanceSoFar, ReportFormat, RunOptions } from '../../../src-shared/api/tests.ts';
import { hexByte } from '../../../src-shared/base/hex.ts';
import type { CaseResult, ConformanceReport } from '../../../src-shared/tester/conformance.ts';
import { AttachedCapture } from '../../tester/conformance/reports/attached-capture.ts';
import { htmlReport } from '../../tester/conformance/reports/html.ts';
import { jsonReport } from '../../tester/conformance/reports/json.ts';
import { junitReport } from '../../tester/conformance/reports/junit.ts';
import { checkDevice, runConformance } from '../../tester/conformance/run.ts';
import { listCases } from '../../tester/conformance/suites.ts';
import type { Bench } from './bench.ts';
import type { Job } from './runs.ts';

/** The test has a capture of its own, so a report is whole even if the line was not being recorded. */
export interface ConformanceRecord {
  cases: CaseResult[];
  capture: AttachedCapture;
  report?: ConformanceReport;
}

export const REPORT_WRITERS: Record<
  ReportFormat,
  (report: ConformanceReport, capture: AttachedCapture) => string | Buffer
> = {
  html: htmlReport,
  json: jsonReport,
  junit: junitReport,
  capture: (_, capture) => capture.toBuffer(),
};

export function conformanceJob(
  { mux, port, tools, upWithinMs }: Bench,
  { device, only }: RunOptions['conformance'],
): Job<ConformanceSoFar> {
  checkDevice(device);
  const total = listCases(device.role, only).length;
  const isSecondary = device.role === 'secondary';
  const adapter = tools.lend('a conformance test', isSecondary ? 'command' : 'response');
  const record: ConformanceRecord = { cases: [], capture: new AttachedCapture() };
  const soFar = (): ConformanceSoFar => ({ total, cases: record.cases.map((one) => ({ ...one, frames: undefined })) });

  return {
    title: `${isSecondary ? 'Secondary' : 'Primary that polls'} ${hexByte(device.address)}`,
    conformance: record,
    async work(signal, onProgress) {
      record.report = await runConformance(adapter, device, {
        ...{ clock: mux.clock, sink: record.capture, only, port, signal, upWithinMs },
        onProgress(progress) {
          if (progress.kind === 'finished') record.cases.push(progress.result);
          const current = progress.kind === 'started' ? progress.info : undefined;
          onProgress({ ...soFar(), current }, progress.done / total);
        },
      });
      const { durationMs, stopped, leftDisconnected } = record.report;
      return { ...soFar(), ending: { durationMs, stopped, leftDisconnected } };
    },
  };
}
