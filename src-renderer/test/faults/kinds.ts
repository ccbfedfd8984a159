import type { FaultKind } from '../../../src-shared/frame/faults.ts';

export const KINDS: Record<FaultKind, { label: string; effect: string }> = {
  drop: { label: 'Drop the frame', effect: 'It never reaches its receiver' },
  'bad-fcs': { label: 'Bad FCS', effect: 'The frame goes with its FCS inverted' },
  'bit-errors': { label: 'Bit errors', effect: 'Bits of the frame and its FCS are flipped' },
  abort: { label: 'Abort', effect: 'The frame ends in an abort' },
  duplicate: { label: 'Duplicate', effect: 'The frame goes twice' },
  delay: { label: 'Delay', effect: 'The frame waits, and so do any behind it' },
  pull: { label: 'Cable pull', effect: 'Signals drop, or the connection ends' },
};
