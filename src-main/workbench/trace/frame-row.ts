// One frame, as the window shows it.
import type { FrameDetail, FrameRow } from '../../../src-shared/api/trace.ts';
import { toHex } from '../../../src-shared/base/hex.ts';
import { printable } from '../../../src-shared/base/text.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import { frameDetail } from '../../../src-shared/decode/detail.ts';
import { controlOf } from '../../../src-shared/decode/dissect.ts';
import { FINDINGS, type Severity } from '../../../src-shared/decode/findings.ts';
import { FRAME_FIELDS, typeOf } from '../../../src-shared/decode/frame-fields.ts';
import { summarize, withRemarks } from '../../../src-shared/decode/summary.ts';
import type { Capture } from '../../capture/contract.ts';

const SEVERITY_RANK: Record<Severity, number> = { note: 1, warning: 2, error: 3 };
/** How far back to look for a port's previous frame, which bounds the cost of a row. */
const LOOK_BACK_FRAMES = 10_000;

export function isWorse(severity: Severity | undefined, than: Severity | undefined): boolean {
  return severity !== undefined && (than === undefined || SEVERITY_RANK[severity] > SEVERITY_RANK[than]);
}

export function severityOf({ findings }: AnalyzedFrame): Severity | undefined {
  let worst: Severity | undefined;
  for (const { code } of findings) if (isWorse(FINDINGS[code].severity, worst)) worst = FINDINGS[code].severity;
  return worst;
}

function sincePreviousUs(capture: Capture, { n, record }: AnalyzedFrame): number | undefined {
  for (let earlier = n - 1; earlier >= Math.max(capture.firstFrame, n - LOOK_BACK_FRAMES); earlier--) {
    if (capture.portOf(earlier) === record.port) return record.timeUs - capture.timeUsOf(earlier);
  }
  return undefined;
}

export function frameRow(capture: Capture, frame: AnalyzedFrame): FrameRow {
  const { record, direction } = frame;
  const control = controlOf(frame);
  const remarks = withRemarks('', frame);
  return {
    kind: 'frame',
    n: frame.n,
    timeUs: record.timeUs,
    deltaUs: sincePreviousUs(capture, frame),
    port: record.port,
    direction,
    directionInferred: frame.directionInferred,
    address: record.bytes[0],
    type: typeOf(frame),
    ns: control?.ns,
    nr: control?.nr,
    pf: FRAME_FIELDS.pf.get(frame) as boolean | undefined,
    length: Number(FRAME_FIELDS.length.get(frame) ?? 0),
    fcs: record.fcs,
    summary: summarize(frame),
    remarks: frame.findings.some(({ brief }) => remarks.includes(` · ${brief}`)) ? remarks : undefined,
    comment: record.comment?.split(/\r?\n/).map(printable).join('\n'),
    injected: record.injected && printable(record.injected),
    damage: record.damage,
    related: frame.related,
    findings: frame.findings.length > 0 ? frame.findings.map(({ code }) => code) : undefined,
    severity: severityOf(frame),
  };
}

function explainedFindings(capture: Capture, { n, record, findings }: AnalyzedFrame): FrameDetail['findings'] {
  if (findings.length === 0) return [];
  const around = capture.findings().filter(({ port, first, last }) => port === record.port && first <= n && n <= last);
  return findings.map((finding) => {
    const alike = around.filter(({ code }) => code === finding.code);
    // Damage can have changed the address, and some troubles belong to the whole port.
    const trouble = alike.findLast(({ address }) => address === record.bytes[0]) ?? alike.at(-1);
    return { ...finding, ...FINDINGS[finding.code], message: trouble?.message };
  });
}

export function requireFrame(capture: Capture, n: number): void {
  if (n > capture.lastFrame) throw new UserError(`there is no frame ${n}: the last is ${capture.lastFrame}`);
  if (n < capture.firstFrame) throw new UserError(`frame ${n} has been dropped from the start of the recording`);
}

export function detailOf(capture: Capture, n: number): FrameDetail {
  requireFrame(capture, n);
  const frame = capture.frame(n);
  return {
    row: frameRow(capture, frame),
    findings: explainedFindings(capture, frame),
    tree: frameDetail(frame),
    hex: toHex(frame.record.bytes),
  };
}
