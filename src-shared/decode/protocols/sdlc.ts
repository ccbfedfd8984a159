// What SDLC's own frames are called, and what damage looks like in words.
import { hexByte, hexNumber } from '../../base/hex.ts';
import { counted } from '../../base/text.ts';
import type { Control, FrameType } from '../../frame/control.ts';
import { computeFcs } from '../../frame/fcs.ts';
import type { LineFrame } from '../../frame/record.ts';

export const TYPE_TITLES: Record<FrameType, string> = {
  I: 'Information',
  RR: 'Receive ready',
  RNR: 'Receive not ready',
  REJ: 'Reject',
  SREJ: 'Selective reject',
  UI: 'Unnumbered information',
  SIM: 'Set initialization mode',
  RIM: 'Request initialization mode',
  DM: 'Disconnected mode',
  UP: 'Unnumbered poll',
  DISC: 'Disconnect',
  RD: 'Request disconnect',
  UA: 'Unnumbered acknowledgment',
  SNRM: 'Set normal response mode',
  SNRME: 'Set normal response mode, modulo 128',
  FRMR: 'Frame reject',
  XID: 'Exchange identification',
  CFGR: 'Configure',
  TEST: 'Test',
  BCN: 'Beacon: this loop station has lost its input',
  SARM: 'Set asynchronous response mode (HDLC, not SDLC)',
  SARME: 'Set asynchronous response mode, extended (HDLC, not SDLC)',
  SABM: 'Set asynchronous balanced mode (HDLC, not SDLC)',
  SABME: 'Set asynchronous balanced mode, extended (HDLC, not SDLC)',
  RSET: 'Reset (HDLC, not SDLC)',
  UNDEFINED: 'Undefined control field',
};

/** `54 · I, N(S)=2, N(R)=2, P`. */
export function describeControl({ value, size, type, ns, nr, pf }: Control, isCommand: boolean): string {
  const bytes = size === 1 ? hexByte(value) : `${hexByte(value)} ${hexByte(value >> 8)}`;
  const parts = [
    type,
    ns !== undefined && `N(S)=${ns}`,
    nr !== undefined && `N(R)=${nr}`,
    pf && (isCommand ? 'P' : 'F'),
  ];
  return `${bytes} · ${parts.filter(Boolean).join(', ')}`;
}

/** In the order of the line, low byte first, as a hex dump shows it. */
function fcsAsSent(fcs: number): string {
  return hexNumber(((fcs & 0xff) << 8) | (fcs >> 8), 4);
}

export function describeBadFcs({ bytes, receivedFcs }: LineFrame): string {
  if (receivedFcs === undefined) return 'Bad FCS';
  return `Bad FCS: received ${fcsAsSent(receivedFcs)}, computed ${fcsAsSent(computeFcs(bytes))}`;
}

/** For a frame that is not intact. */
export function describeDamage(frame: LineFrame): string {
  const size = counted(frame.bytes.length, 'byte');
  switch (frame.damage) {
    case 'aborted':
      return `Aborted after ${size}`;
    case 'short':
      return `Short frame of ${size}`;
    case 'overlong':
      return `No closing flag in ${size}`;
    case 'unaligned':
      return 'Does not end on a whole byte';
    case undefined:
      return describeBadFcs(frame);
  }
}
