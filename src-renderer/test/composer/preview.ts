import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import { controlOf } from '../../../src-shared/decode/dissect.ts';
import { UNNUMBERED, type UnnumberedRule, infoOf } from '../../../src-shared/frame/control.ts';
import { type Direction, MIN_FRAME_BYTES } from '../../../src-shared/frame/record.ts';
import type { ComposedFrame } from '../../../src-shared/tester/frame-text.ts';
import { loneFrame } from '../../../src-shared/tester/lone-frame.ts';

export function asReceived({ bytes, fcs, abort, modulo }: ComposedFrame, direction: Direction): AnalyzedFrame {
  const damage = abort ? 'aborted' : bytes.length < MIN_FRAME_BYTES ? 'short' : undefined;
  const state = damage ? 'absent' : fcs === undefined ? 'good' : 'bad';
  return loneFrame({ bytes, damage, fcs: state, receivedFcs: fcs }, direction, modulo);
}

/** What is against the rules in the frame alone. Whether its counts and its time are right is not known here. */
export function flawOf(frame: AnalyzedFrame): string | undefined {
  const control = controlOf(frame);
  if (!control) return 'it is too short to be a frame';
  const { type } = control;
  if (type === 'UNDEFINED') return 'SDLC has no such control field';
  const rule = (UNNUMBERED as Partial<Record<string, UnnumberedRule>>)[type];
  if (rule?.hdlcOnly) return `${type} belongs to HDLC's other modes`;
  if (rule && rule.sentAs !== 'either' && rule.sentAs !== frame.direction) {
    return `${type} is a ${rule.sentAs}, and this port sends ${frame.direction}s`;
  }
  const takesInfo = rule?.takesInfo ?? type === 'I';
  return !takesInfo && infoOf(frame.record.bytes, control).length > 0 ? `${type} carries no data` : undefined;
}
