// The report for a terminal, in parts, so that each case can be printed as it ends.
import {
  type CaseInfo,
  type CaseResult,
  type ConformanceReport,
  MAY_BE_CONNECTED,
  NO_CERTIFICATION,
} from '../../../../src-shared/tester/conformance.ts';
import { FRAMES_IN_FAILURE, omission, shownBytes, tally } from './words.ts';

const MARKS = { pass: 'pass', fail: 'FAIL', 'not-applicable': 'n/a ' } as const;
const ID_WIDTH = 28;
const INDENT = ' '.repeat(6);

export function listText(cases: readonly CaseInfo[]): string {
  const heading = ({ group }: CaseInfo, i: number): string => (group === cases[i - 1]?.group ? '' : `${group}\n`);
  return cases.map((info, i) => `${heading(info, i)}  ${info.id.padEnd(ID_WIDTH)} ${info.title}\n`).join('');
}

/** The rule, what was expected and seen, and the frames that led to it. */
export function failureLines({ failure, frames, framesOmitted }: CaseResult): string[] {
  if (!failure) return [];
  const shown = frames.slice(-FRAMES_IN_FAILURE);
  const omitted = framesOmitted + frames.length - shown.length;
  const rows = shown.map((frame) => {
    const sinceMs = ((frame.time - frames[0]!.time) * 1000).toFixed(1);
    return `${`${frame.n}`.padStart(6)} ${sinceMs.padStart(8)} ms  ${frame.from}  ${shownBytes(frame).padEnd(25)}  ${frame.summary}`;
  });
  const facts = [`Rule:     ${failure.rule}`, `Expected: ${failure.expected}`, `Seen:     ${failure.seen}`];
  return [...facts, ...(omitted > 0 ? [`(${omission(omitted)})`] : []), ...rows];
}

export function caseText(result: CaseResult): string {
  const { verdict, id, title, note } = result;
  const details = [...(note ? [note] : []), ...failureLines(result)];
  return [`${MARKS[verdict]}  ${id.padEnd(ID_WIDTH)} ${title}`, ...details.map((line) => INDENT + line), ''].join('\n');
}

export function closingText(report: ConformanceReport): string {
  const failedIds = report.cases.filter(({ verdict }) => verdict === 'fail').map(({ id }) => id);
  const lines = [
    report.stopped && `Stopped. ${report.stopped}`,
    !report.leftDisconnected && MAY_BE_CONNECTED,
    `${tally(report)}.`,
    failedIds.length > 0 && `Failed: ${failedIds.join(', ')}`,
    NO_CERTIFICATION,
  ];
  return `\n${lines.filter(Boolean).join('\n')}\n`;
}
