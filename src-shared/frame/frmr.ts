// The information field of a frame reject: three bytes in modulo 8, five in modulo 128.
import type { Modulo } from './record.ts';

const FRMR_REASONS = {
  w: { mask: 0x01, text: 'the control field is undefined or not implemented' },
  x: { mask: 0x02, text: 'the frame may not carry information' },
  y: { mask: 0x04, text: 'the information field is too long' },
  z: { mask: 0x08, text: 'N(R) is invalid' },
} as const;

export type FrmrReason = keyof typeof FRMR_REASONS;
const REASON_NAMES = Object.keys(FRMR_REASONS) as FrmrReason[];

export interface FrameReject {
  /** The rejected control field, its first byte lowest. */
  control: number;
  /** The rejecting station's send and receive counts. */
  vs: number;
  vr: number;
  /** The C/R bit: the rejected frame was a response. */
  rejectedResponse: boolean;
  reasons: FrmrReason[];
}

export function encodeFrmr({ control, vs, vr, rejectedResponse, reasons }: FrameReject, modulo: Modulo): Uint8Array {
  const flags = reasons.reduce((bits, reason) => bits | FRMR_REASONS[reason].mask, 0);
  const cr = rejectedResponse ? 1 : 0;
  return modulo === 8
    ? Uint8Array.of(control, (vr << 5) | (cr << 4) | (vs << 1), flags)
    : Uint8Array.of(control & 0xff, control >> 8, vs << 1, (vr << 1) | cr, flags);
}

/** The length tells the modulus. Undefined if it is neither three nor five. */
export function parseFrmr(info: Uint8Array): FrameReject | undefined {
  if (info.length !== 3 && info.length !== 5) return undefined;
  const [first = 0, second = 0, third = 0, fourth = 0] = info;
  const reasons = REASON_NAMES.filter((reason) => info[info.length - 1]! & FRMR_REASONS[reason].mask);
  return info.length === 3
    ? { control: first, vs: (second >> 1) & 7, vr: second >> 5, rejectedResponse: (second & 0x10) !== 0, reasons }
    : {
        control: first | (second << 8),
        vs: third >> 1,
        vr: fourth >> 1,
        rejectedResponse: (fourth & 1) !== 0,
        reasons,
      };
}

/** The reasons in words. X always comes with W, which then says nothing more. */
export function describeFrmr({ reasons }: FrameReject): string {
  const telling = reasons.includes('x') ? reasons.filter((reason) => reason !== 'w') : reasons;
  return telling.map((reason) => FRMR_REASONS[reason].text).join(', and ') || 'no reason is given';
}
