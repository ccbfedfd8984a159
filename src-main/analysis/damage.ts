import type { FrameFinding } from '../../src-shared/decode/analyzed-frame.ts';
import type { Damage, LineFrame } from '../../src-shared/frame/record.ts';

const NONE: readonly FrameFinding[] = [];
const BAD_FCS: readonly FrameFinding[] = [{ code: 'bad-fcs', brief: 'bad FCS' }];
const BY_DAMAGE: Record<Damage, readonly FrameFinding[]> = {
  aborted: [{ code: 'aborted', brief: 'aborted' }],
  short: [{ code: 'short-frame', brief: 'short frame' }],
  overlong: [{ code: 'bad-fcs', brief: 'no closing flag' }],
  unaligned: [{ code: 'bad-fcs', brief: 'not a whole number of bytes' }],
};

export function damageFindings({ damage, fcs }: LineFrame): readonly FrameFinding[] {
  if (damage) return BY_DAMAGE[damage];
  return fcs === 'bad' ? BAD_FCS : NONE;
}
