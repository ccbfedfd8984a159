// The report for a build server.
// Its escapes are XML's too. Under another name, the formatter leaves the layout alone.
import { type Html, html as xml } from '../../../../src-shared/base/html.ts';
import type { CaseResult, ConformanceReport } from '../../../../src-shared/tester/conformance.ts';
import { failureLines } from './text.ts';
import { deviceName } from './words.ts';

function outcome(result: CaseResult): Html | undefined {
  const { failure, verdict, note } = result;
  if (failure) {
    const message = `Expected ${failure.expected}; seen: ${failure.seen}`;
    return xml`<failure message="${message}">${failureLines(result).join('\n')}</failure>`;
  }
  if (verdict === 'not-applicable') return xml`<skipped message="${note}"/>`;
  return note === undefined ? undefined : xml`<system-out>${note}</system-out>`;
}

export function junitReport(report: ConformanceReport): string {
  const { device, cases, failed, notApplicable, stopped, durationMs, startTime } = report;
  const rows = cases.map((result) => {
    const { group, id, title, durationMs } = result;
    return xml`<testcase classname="${device.role}.${group}" name="${id}: ${title}" time="${durationMs / 1000}">${outcome(result)}</testcase>\n`;
  });
  // A run that was cut short must not look green.
  const cutShort = stopped !== undefined && failed === 0;
  if (cutShort)
    rows.push(xml`<testcase classname="${device.role}" name="run"><error message="${stopped}"/></testcase>\n`);
  const counts = xml`tests="${rows.length}" failures="${failed}" errors="${cutShort ? 1 : 0}" skipped="${notApplicable}" time="${durationMs / 1000}"`;
  const timestamp = new Date(startTime * 1000).toISOString().slice(0, 19);
  return xml`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="zscope" ${counts}>
<testsuite name="SDLC ${deviceName(device)}" ${counts} timestamp="${timestamp}">
${rows}${stopped && xml`<system-err>${stopped}</system-err>\n`}</testsuite>
</testsuites>
`.markup;
}
