// One page to send to the device's maker: the failures first, then every case, with the capture inside.
import { version } from '../../../../package.json';
import { type Content, type Html, html } from '../../../../src-shared/base/html.ts';
import { type Tone, badge, factList, reportPage } from '../../../../src-shared/base/report-page.ts';
import { counted, formatDuration } from '../../../../src-shared/base/text.ts';
import {
  type CaseFrame,
  type CaseResult,
  type ConformanceReport,
  type DeviceSettings,
  MAY_BE_CONNECTED,
  NO_CERTIFICATION,
  VERDICT_WORDS,
  type Verdict,
} from '../../../../src-shared/tester/conformance.ts';
import type { AttachedCapture } from './attached-capture.ts';
import { FRAMES_IN_FAILURE, deviceName, omission, shownBytes } from './words.ts';

const TONES: Record<Verdict, Tone> = { pass: 'good', fail: 'error', 'not-applicable': 'note' };

function frameTable({ frames, framesOmitted }: CaseResult, most = Infinity): Html {
  const shown = frames.slice(-most);
  const omitted = framesOmitted + frames.length - shown.length;
  const sinceMs = ({ time }: CaseFrame): string => ((time - frames[0]!.time) * 1000).toFixed(1);
  // prettier-ignore
  const rows = shown.map((frame) => html`<tr><td class="number">${frame.n}</td><td class="number">${sinceMs(frame)}</td><td class="${frame.dir}">${frame.from}</td><td class="mono nowrap">${shownBytes(frame)}</td><td>${frame.summary}</td></tr>`);
  // prettier-ignore
  return html`${omitted > 0 && html`<p class="muted">${omission(omitted)}.</p>`}<table><thead><tr><th class="number">Frame</th><th class="number">ms</th><th>From</th><th>Bytes</th><th>What it says</th></tr></thead><tbody>${rows}</tbody></table>`;
}

function failureCard(result: CaseResult): Content {
  const { id, title, failure, frames } = result;
  if (!failure) return undefined;
  const facts = factList([
    ['Rule', failure.rule],
    ['Expected', failure.expected],
    ['Seen', failure.seen],
  ]);
  return html`<section class="card error">
    <h3>${title} <a class="mono" href="#${id}">${id}</a></h3>
    ${facts} ${frames.length > 0 && frameTable(result, FRAMES_IN_FAILURE)}
  </section>`;
}

function caseRow(result: CaseResult): Html {
  const { id, title, rule, verdict, note, frames } = result;
  return html`<tr id="${id}">
    <td>${badge(TONES[verdict], VERDICT_WORDS[verdict])}</td>
    <td class="mono nowrap">${id}</td>
    <td>
      <details>
        <summary>${title}${note && html`<span class="muted"> · ${note}</span>`}</summary>
        <p>${rule}</p>
        ${frames.length > 0 && frameTable(result)}
      </details>
    </td>
  </tr>`;
}

function caseTable(cases: readonly CaseResult[]): Html {
  const heading = (group: string): Html =>
    html`<tr>
      <th colspan="3"><h3>${group}</h3></th>
    </tr>`;
  const rows = cases.map((result, i) => [
    result.group !== cases[i - 1]?.group && heading(result.group),
    caseRow(result),
  ]);
  return html`<table>
    <tbody>
      ${rows}
    </tbody>
  </table>`;
}

function givenSettings({ t1Ms, modulo, window, frameSize, n2 }: DeviceSettings): string {
  const given = [
    t1Ms !== undefined && `T1 ${t1Ms} ms`,
    modulo !== undefined && `modulo ${modulo}`,
    window !== undefined && `window ${window}`,
    frameSize !== undefined && `frame size ${frameSize}`,
    n2 !== undefined && `N2 ${n2}`,
  ];
  return given.filter(Boolean).join(', ') || 'None';
}

function captureLink(capture: AttachedCapture): Html {
  const { droppedCount } = capture;
  const name = 'conformance.pcapng';
  const link = html`<a
    download="${name}"
    href="data:application/x-pcapng;base64,${capture.toBuffer().toString('base64')}"
    >${name}</a
  >`;
  return html`${link}, inside this file${droppedCount > 0 && `, without its last ${counted(droppedCount, 'frame')}`}`;
}

export function htmlReport(report: ConformanceReport, capture?: AttachedCapture): string {
  const { device, cases, passed, failed, notApplicable, notRun, stopped } = report;
  const tallies = [
    [failed, 'error', 'failed'],
    [passed, 'good', 'passed'],
    [notApplicable, 'note', 'not applicable'],
    [notRun, 'warning', 'not run'],
  ] as const;
  const started = new Date(report.startTime * 1000).toISOString().slice(0, 19).replace('T', ' ');
  const facts = factList([
    ['Result', tallies.map(([count, tone, words]) => count > 0 && [badge(tone, `${count} ${words}`), ' '])],
    ['Line', report.line],
    ['Settings given', givenSettings(device)],
    ['Time', `${started} UTC, for ${formatDuration(report.durationMs)}`],
    ['Capture', capture && captureLink(capture)],
    ['At the end', report.leftDisconnected ? undefined : MAY_BE_CONNECTED],
  ]);
  const body = [
    facts,
    stopped && html`<p class="card warning"><strong>The test stopped early.</strong> ${stopped}</p>`,
    failed > 0 && [html`<h2>Failures</h2>`, cases.map(failureCard)],
    html`<h2>All cases</h2>`,
    caseTable(cases),
  ];
  const subtitle = `Tested by zscope ${version}. ${NO_CERTIFICATION}`;
  return reportPage({ title: `SDLC conformance test: ${deviceName(device)}`, subtitle, body });
}
