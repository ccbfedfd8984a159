import { appendFcs, computeFcs } from '../../src-shared/frame/fcs.ts';
import { type LineFrame, MIN_FRAME_BYTES, frameWithFcs } from '../../src-shared/frame/record.ts';

/** A frame to send. It may be anything a receiver could report, so that faults can be made on purpose. */
export interface OutgoingFrame {
  /** Address, control and information. */
  bytes: Uint8Array;
  /** Sent in place of the right FCS. */
  fcs?: number;
  /** End with an abort instead of the FCS. */
  abort?: boolean;
}

export function fcsToSend(frame: OutgoingFrame): number {
  return frame.fcs ?? computeFcs(frame.bytes);
}

export function abortedFrame(bytes: Uint8Array): LineFrame {
  return { bytes, fcs: 'absent', damage: 'aborted' };
}

/** What a receiver on a clean line makes of the frame. */
export function asReceived({ bytes, fcs, abort }: OutgoingFrame): LineFrame {
  if (abort) return abortedFrame(bytes);
  if (fcs === undefined && bytes.length >= MIN_FRAME_BYTES) return { bytes, fcs: 'good' };
  return frameWithFcs(appendFcs(bytes, fcs));
}
