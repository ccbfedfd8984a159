import { TextBytes } from '../base/text-bytes.ts';
import { printable } from '../base/text.ts';
import type { AnalyzedFrame } from './analyzed-frame.ts';
import { dissect } from './dissect.ts';
import { Dissection } from './dissection.ts';
import type { FindingCode } from './findings.ts';

const wordsOnly = new Dissection();
const scratch = new TextBytes();

/** The frame's own words already say these. */
const EVIDENT: readonly FindingCode[] = [
  'bad-fcs',
  'aborted',
  'short-frame',
  'frame-reject',
  'negative-response',
  'beacon',
];

/** Adds to what the frame says what the analysis and the capture know about it. */
export function withRemarks(words: string, { findings, record }: AnalyzedFrame): string {
  let summary = words;
  if (findings.length > 0)
    for (const { code, brief } of findings) if (brief && !EVIDENT.includes(code)) summary += ` · ${brief}`;
  if (record.originalLength !== undefined) summary += ` · cut by the capture from ${record.originalLength} bytes`;
  if (record.injected !== undefined) summary += ` · injected: ${printable(record.injected)}`;
  return summary;
}

/** Writes the summary, and reports the rest of the frame to `out`. */
export function writeSummary(frame: AnalyzedFrame, words: TextBytes, out = wordsOnly): void {
  out.words = words;
  dissect(frame, out);
  const remarks = withRemarks('', frame);
  if (remarks !== '') words.text(remarks);
}

/** One line for a person. It holds no control characters. */
export function summarize(frame: AnalyzedFrame): string {
  return summarizeWith(frame, wordsOnly);
}

export function summarizeWith(frame: AnalyzedFrame, out: Dissection): string {
  scratch.length = 0;
  writeSummary(frame, scratch, out);
  return scratch.takeText();
}
