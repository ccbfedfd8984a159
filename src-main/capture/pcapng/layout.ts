// The numbers of pcapng, and zscope's additions to it. docs/captures.md describes the additions.
import type { Damage } from '../../../src-shared/frame/record.ts';

/** Raise it when an older zscope would misread what this one writes. */
export const ADDITIONS_VERSION = 1;
export const BYTE_ORDER_MAGIC = 0x1a2b3c4d;

// Block types and option codes with the top bit set are for local use, and other programs pass over them.
export const BLOCK = {
  section: 0x0a0d0d0a,
  interface: 1,
  obsoletePacket: 2,
  simplePacket: 3,
  packet: 6,
  note: 0x80005a53,
  commentTable: 0x80005a54,
} as const;

export const OPTION = { end: 0, comment: 1 } as const;
export const SECTION_OPTION = { application: 4, additions: 0xda53 } as const;
export const INTERFACE_OPTION = { name: 2, description: 3, timeResolution: 9, timeOffset: 14 } as const;
export const PACKET_OPTION = { flags: 2, dropCount: 4, marks: 0xda53, injected: 0xda54 } as const;

export const FLAG = { directionMask: 3, inbound: 1, outbound: 2, crcError: 1 << 24 } as const;
/** pcapng has no flag for an abort. A symbol error is the nearest, and keeps the frame from looking whole. */
export const DAMAGE_FLAGS: Readonly<Record<Damage, number>> = {
  overlong: 1 << 25,
  short: 1 << 26,
  unaligned: 1 << 28,
  aborted: 1 << 31,
};

/** The low half of the marks. The high half is the FCS that was received. */
export const MARK = { goodFcs: 1, directionInferred: 2, hasReceivedFcs: 4 } as const;

/** Type and length before a block's body, and the length again after it. */
export const BLOCK_FRAME_BYTES = 12;
export const MAX_OPTION_BYTES = 0xffff;

export function padded(length: number): number {
  return (length + 3) & ~3;
}
