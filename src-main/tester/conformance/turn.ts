// What the device sends in one turn, and the rules that each of its frames must keep in any state.
import { hexByte, toSpacedHex } from '../../../src-shared/base/hex.ts';
import { counted, formatDuration } from '../../../src-shared/base/text.ts';
import { type Control, type FrameType, isDefined, takesInfo } from '../../../src-shared/frame/control.ts';
import type { TestFrame } from '../test-line.ts';
import { Mismatch } from './case.ts';

export interface Heard {
  frame: TestFrame;
  control: Control;
  info: Uint8Array;
  /** An I-frame's place since the mode was set. */
  index?: number;
}

const MOST_NAMED = 4;

export class Turn {
  /** The intact frames with the device's address. */
  readonly frames: Heard[] = [];
  /** The one with P or F, unless the wait ran out first. */
  last?: Heard;
  /** The first rule that a frame broke. */
  mismatch?: Mismatch;
  damagedCount = 0;
  readonly otherAddresses = new Set<number>();
  waitMs = 0;

  get type(): FrameType | undefined {
    return this.last?.control.type;
  }

  all(type: FrameType): Heard[] {
    return this.frames.filter(({ control }) => control.type === type);
  }

  /** For the "seen" of a failure. */
  describe(): string {
    const parts = this.frames.slice(-MOST_NAMED).map(nameOf);
    if (this.frames.length > MOST_NAMED) parts.unshift(counted(this.frames.length - MOST_NAMED, 'frame'));
    if (this.damagedCount > 0) parts.unshift(counted(this.damagedCount, 'damaged frame'));
    if (!this.last) parts.push(`${parts.length > 0 ? 'then ' : ''}nothing for ${formatDuration(this.waitMs)}`);
    return parts.join(', ');
  }
}

/** Such as `I N(S)=2 N(R)=0 with F`. */
export function nameOf({ frame, control, info }: Heard): string {
  const { type, ns, nr, pf, value } = control;
  return [
    type === 'UNDEFINED' ? `control ${hexByte(value)}` : type,
    ns !== undefined && `N(S)=${ns}`,
    nr !== undefined && `N(R)=${nr}`,
    type === 'FRMR' && toSpacedHex(info.subarray(0, 8)),
    pf && (frame.direction === 'command' ? 'with P' : 'with F'),
  ]
    .filter(Boolean)
    .join(' ');
}

export function checkForm(heard: Heard): void {
  const { frame, control, info } = heard;
  if (!isDefined(control.type, frame.direction)) {
    const rule = `A station sends only the ${frame.direction}s that SDLC defines.`;
    throw new Mismatch(`a defined ${frame.direction}`, nameOf(heard), rule);
  }
  if (info.length > 0 && !takesInfo(control.type)) {
    const seen = `${nameOf(heard)} and ${counted(info.length, 'byte')} more`;
    throw new Mismatch(`${control.type} alone`, seen, 'Only I, UI, XID, TEST, CFGR and FRMR carry information.');
  }
}
