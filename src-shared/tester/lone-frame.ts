// A frame that belongs to no capture, made ready for filters and summaries.
import type { AnalyzedFrame } from '../decode/analyzed-frame.ts';
import { controlOf } from '../decode/dissect.ts';
import { summarize } from '../decode/summary.ts';
import { hexByte } from '../base/hex.ts';
import type { Direction, FrameRecord, LineFrame, Modulo } from '../frame/record.ts';

type MarkedFrame = LineFrame & Pick<FrameRecord, 'injected'>;

/** Nothing is known of its neighbours, so it has no findings and is not idle. Data that looks like SNA is read as SNA. */
export function loneFrame(frame: MarkedFrame, direction: Direction, modulo: Modulo = 8): AnalyzedFrame {
  const record: FrameRecord = { ...frame, kind: 'frame', timeUs: 0, port: '', direction };
  return { n: 0, record, direction, directionInferred: false, modulo, profile: 'sna', idle: false, findings: [] };
}

/** `I C1 ns=3 nr=0 P: Data “HELLO”`: the header as it would be typed, and what the frame says. */
export function describeFrame(frame: AnalyzedFrame): string {
  const control = controlOf(frame);
  if (!control) return summarize(frame);
  const { type, ns, nr, pf } = control;
  const header = [
    type,
    hexByte(frame.record.bytes[0]!),
    ns !== undefined && `ns=${ns}`,
    nr !== undefined && `nr=${nr}`,
    pf && (frame.direction === 'command' ? 'P' : 'F'),
  ];
  return `${header.filter(Boolean).join(' ')}: ${summarize(frame)}`;
}
