import { counted } from '../../../src-shared/base/text.ts';
import { describeDamage } from '../../../src-shared/decode/protocols/sdlc.ts';
import { type LineFrame } from '../../../src-shared/frame/record.ts';
import { type End, PRIMARY } from '../tracker/step.ts';
import type { Explain, Trouble } from './finding-log.ts';
import type { SettingDoctor } from './setting-doctor.ts';
import { who } from './words.ts';

export type DamageCode = 'bad-fcs' | 'aborted' | 'short-frame';

const WORDS: Record<DamageCode, { what: string; advice: string }> = {
  'bad-fcs': { what: 'failed the FCS check', advice: 'Look for noise, a poor cable or a slipping clock' },
  aborted: { what: 'ended in an abort', advice: 'Look for a sender that underruns, or a carrier or CTS that drops' },
  'short-frame': {
    what: 'ended too soon to hold an address, a control field and an FCS',
    advice: 'Look for noise, most often as a carrier comes or goes',
  },
};

export function damageCode({ damage }: LineFrame): DamageCode {
  return damage === 'aborted' ? 'aborted' : damage === 'short' ? 'short-frame' : 'bad-fcs';
}

function adviceOn({ code }: Trouble, doctor: SettingDoctor, where: string): string {
  return doctor.diagnosis() ?? `${WORDS[code as DamageCode].advice}${where}.`;
}

/** `end` is left out where the sender is not known. */
export function damagedFrames(
  frame: LineFrame & { injected?: string },
  end: End | undefined,
  doctor: SettingDoctor,
): Explain {
  // Only the words are kept, since the frame's bytes may be part of a large buffer.
  const detail = frame.damage === 'overlong' || frame.damage === 'unaligned' ? describeDamage(frame) : undefined;
  const { injected } = frame;
  return (t) => {
    const sender = end === undefined ? '' : ` from ${who(end, t)}`;
    const start = `${counted(t.count, 'frame')}${sender} ${WORDS[t.code as DamageCode].what}`;
    if (injected !== undefined) return `${start}. zscope did that on purpose.`;
    const where = end === undefined ? '' : ` on the way from ${end === PRIMARY ? 'the primary' : 'that station'}`;
    return `${start}${detail ? ` (${detail.toLowerCase()})` : ''}. ${adviceOn(t, doctor, where)}`;
  };
}

export function discardedFrames(mayBeAborted: boolean, doctor: SettingDoctor): Explain {
  return (t) =>
    `The adapter discarded ${counted(t.count, 'frame')} that ${WORDS[t.code as DamageCode].what}` +
    `${mayBeAborted ? ', or in an abort' : ''}; the capture does not hold their bytes. ${adviceOn(t, doctor, '')}`;
}
