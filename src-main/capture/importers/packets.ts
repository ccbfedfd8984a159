import { counted } from '../../../src-shared/base/text.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { type FrameRecord, frameBytes } from '../../../src-shared/frame/record.ts';
import { LINK_TYPE_SDLC, MAX_PACKET_BYTES, bytesBeforeFrame, describeLinkType } from '../link-types.ts';
import { DamagedBlock } from './binary.ts';
import type { ImportSink } from './importer.ts';

export interface PacketSource {
  port: string;
  linkType: number;
}

export function checkPacketLength(length: number): void {
  if (length <= MAX_PACKET_BYTES) return;
  throw new DamagedBlock(
    `a record claims ${counted(length, 'byte')}, and the limit is ${counted(MAX_PACKET_BYTES, 'byte')}`,
  );
}

export function wrongLinkType(linkType: number): UserError {
  return new UserError(
    `holds ${describeLinkType(linkType)}, not SDLC (link type ${LINK_TYPE_SDLC}). ` +
      'If its packets are SDLC frames all the same, relabel them with editcap -T sdlc.',
  );
}

/** Takes the SDLC frames out of the packets of pcap and pcapng, and counts the packets that hold none. */
export class Packets {
  frames = 0;
  private readonly skipped = new Map<number, number>();

  /** The packet is `length` bytes from `start`, and was `originalLength` before the capture cut it. */
  frameOf(
    { port, linkType }: PacketSource,
    timeUs: number,
    bytes: Uint8Array,
    start: number,
    length: number,
    originalLength: number,
  ): FrameRecord | undefined {
    const before = bytesBeforeFrame(linkType, bytes, start, start + length);
    if (before === undefined) {
      this.skipped.set(linkType, (this.skipped.get(linkType) ?? 0) + 1);
      return undefined;
    }
    this.frames++;
    const frame: FrameRecord = {
      kind: 'frame',
      timeUs,
      port,
      bytes: frameBytes(bytes, start + before, start + length),
      fcs: 'absent',
      // With room for it from the start, a record that gets one keeps its shape.
      direction: undefined,
    };
    if (originalLength > length) frame.originalLength = originalLength - before;
    return frame;
  }

  reportSkipped(sink: ImportSink): void {
    for (const [linkType, count] of this.skipped) {
      if (this.frames === 0) throw wrongLinkType(linkType);
      sink.guessed(`skipped ${counted(count, 'packet')} of ${describeLinkType(linkType)}`);
    }
  }
}
