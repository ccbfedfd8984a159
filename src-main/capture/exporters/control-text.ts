import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import { controlOf, isCabinetFrame } from '../../../src-shared/decode/dissect.ts';
import { typeOf } from '../../../src-shared/decode/frame-fields.ts';

/** `I S3 R5 P`: the type, N(S), N(R), and the poll or final bit. Empty for a frame too short to have them. */
export function controlText(frame: AnalyzedFrame): string {
  const { ns, nr, pf } = (isCabinetFrame(frame) ? undefined : controlOf(frame)) ?? {};
  const turn = pf && (frame.direction === 'command' ? 'P' : 'F');
  return [typeOf(frame), ns !== undefined && `S${ns}`, nr !== undefined && `R${nr}`, turn].filter(Boolean).join(' ');
}
