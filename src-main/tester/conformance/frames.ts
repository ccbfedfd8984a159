// The frames that a case sends, without their sequence numbers, which depend on the dialogue so far.
import type { SupervisoryType, UnnumberedType } from '../../../src-shared/frame/control.ts';

export interface Frame {
  /** A number is a control byte with P/F clear. */
  type: 'I' | SupervisoryType | UnnumberedType | number;
  info?: Uint8Array;
  /** I-frame: how far its N(S) is from the next in sequence. */
  skip?: number;
  /**
   * By default N(R) acknowledges all that has arrived. `withheld` acknowledges nothing new and `partial` one frame, as
   * if the rest were lost. `ahead` and `behind` are invalid.
   */
  nr?: 'withheld' | 'partial' | 'ahead' | 'behind';
  /** From the device's own address. */
  address?: (own: number) => number;
  damage?: 'fcs-low' | 'fcs-high' | 'abort' | 'short';
  /** The device must reject it, so it moves no count. */
  illegal?: boolean;
}

export const I: Frame = { type: 'I' };
export const RR: Frame = { type: 'RR' };
export const RNR: Frame = { type: 'RNR' };
export const REJ: Frame = { type: 'REJ' };
export const UI: Frame = { type: 'UI', info: Uint8Array.of(0x55, 0x49) };
export const UP: Frame = { type: 'UP' };
export const UA: Frame = { type: 'UA' };
export const DM: Frame = { type: 'DM' };
export const RD: Frame = { type: 'RD' };
export const DISC: Frame = { type: 'DISC' };
export const SNRM: Frame = { type: 'SNRM' };
export const SNRME: Frame = { type: 'SNRME' };
export const XID: Frame = { type: 'XID' };
export const TEST: Frame = { type: 'TEST' };
/** Neither SDLC nor HDLC defines it, or leaves it to the maker. */
export const UNDEFINED: Frame = { type: 0x2b, illegal: true };

/** Flags, escapes, flow control characters and runs of ones. */
export const AWKWARD_BYTES = Uint8Array.of(0x7e, 0x7e, 0x7d, 0x5e, 0xff, 0xff, 0x00, 0x11, 0x13, 0x3f, 0xfc, 0x7d);

export function filler(length: number): Uint8Array {
  return new Uint8Array(length).fill(0x55);
}

export function carrying(frame: Frame, info: Uint8Array): Frame {
  return { ...frame, info };
}

export function withStrayInfo(frame: Frame): Frame {
  return { ...frame, info: filler(2), illegal: true };
}

export function withNr(frame: Frame, nr: Frame['nr']): Frame {
  return { ...frame, nr, illegal: nr === 'ahead' || nr === 'behind' };
}

export function skipping(skip: number): Frame {
  return { ...I, skip };
}

export function damaged(frame: Frame, damage: Frame['damage'] = 'fcs-low'): Frame {
  return { ...frame, damage };
}

export function addressed(frame: Frame, address: number): Frame {
  return { ...frame, address: () => address };
}

/** By default far from the device's own address, since its neighbours are the likeliest to exist. */
export function misaddressed(frame: Frame, flippedBits = 0x2c): Frame {
  // FF would reach every station.
  return { ...frame, address: (own) => ((own ^ flippedBits) === 0xff ? own ^ 0x5a : own ^ flippedBits) };
}
