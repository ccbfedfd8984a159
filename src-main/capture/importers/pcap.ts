import type { BatchKind } from '../../../src-shared/frame/batch.ts';
import { LINK_TYPE_SDLC, MAX_PACKET_BYTES, holdsSdlc } from '../link-types.ts';
import { BlockImporter, uint32At } from './binary.ts';
import { type Batches, type ImportFormat, type ImportSink, ONLY_PORT } from './importer.ts';
import { type PacketSource, Packets, checkPacketLength, wrongLinkType } from './packets.ts';

const FILE_HEADER_BYTES = 24;
const PLAIN: BatchKind = { port: ONLY_PORT, fcs: 'absent', directions: 'none' };

interface Variant {
  magic: number;
  ticksPerUs: number;
  recordHeaderBytes: number;
  littleEndian: boolean;
}

const VARIANTS: Variant[] = [
  { magic: 0xa1b2c3d4, ticksPerUs: 1, recordHeaderBytes: 16 },
  { magic: 0xa1b23c4d, ticksPerUs: 1000, recordHeaderBytes: 16 },
  // "Modified" pcap, from a patched tcpdump.
  { magic: 0xa1b2cd34, ticksPerUs: 1, recordHeaderBytes: 24 },
].flatMap((variant) => [true, false].map((littleEndian) => ({ ...variant, littleEndian })));

function variantOf(start: Uint8Array): Variant | undefined {
  return VARIANTS.find(({ magic, littleEndian }) => uint32At(start, 0, littleEndian) === magic);
}

class PcapImporter extends BlockImporter {
  private readonly packets = new Packets();
  private file: (Variant & PacketSource) | undefined;

  constructor(private readonly sink: ImportSink) {
    super(sink.batches);
  }

  protected get frames(): number {
    return this.packets.frames;
  }

  protected measure(bytes: Uint8Array, start: number): number {
    if (!this.file) return FILE_HEADER_BYTES;
    const { recordHeaderBytes, littleEndian } = this.file;
    if (start + recordHeaderBytes > bytes.length) return recordHeaderBytes;
    const length = uint32At(bytes, start + 8, littleEndian);
    checkPacketLength(length);
    return recordHeaderBytes + length;
  }

  protected read(bytes: Uint8Array, start: number, end: number): void {
    if (!this.file) return this.readFileHeader(bytes);
    const { littleEndian, ticksPerUs, recordHeaderBytes } = this.file;
    const seconds = uint32At(bytes, start, littleEndian);
    const timeUs = seconds * 1e6 + Math.floor(uint32At(bytes, start + 4, littleEndian) / ticksPerUs);
    const originalLength = uint32At(bytes, start + 12, littleEndian);
    const packet = start + recordHeaderBytes;
    const frame = this.packets.frameOf(this.file, timeUs, bytes, packet, end - packet, originalLength);
    if (frame) this.sink.writeUnchecked(frame);
  }

  protected override batchFrom(batches: Batches, bytes: Uint8Array, view: DataView, from: number): number {
    const batcher = this.file?.linkType === LINK_TYPE_SDLC ? batches.open(PLAIN, bytes, true) : undefined;
    if (!batcher) return from;
    const { littleEndian, ticksPerUs, recordHeaderBytes } = this.file!;
    let start = from;
    for (let packet; (packet = start + recordHeaderBytes) <= bytes.length && !batcher.isFull; this.packets.frames++) {
      const length = view.getUint32(start + 8, littleEndian);
      const isCut = view.getUint32(start + 12, littleEndian) > length;
      if (isCut || length > MAX_PACKET_BYTES || packet + length > bytes.length) break;
      const us = Math.floor(view.getUint32(start + 4, littleEndian) / ticksPerUs);
      if (!batcher.add(packet, packet + length, view.getUint32(start, littleEndian) * 1e6 + us, false)) break;
      start = packet + length;
    }
    return start;
  }

  override end(): void {
    this.packets.reportSkipped(this.sink);
    super.end();
  }

  private readFileHeader(bytes: Uint8Array): void {
    const variant = variantOf(bytes)!;
    // The upper half may state the length of an FCS, which the frames show just as well.
    const linkType = uint32At(bytes, 20, variant.littleEndian) & 0xffff;
    if (!holdsSdlc(linkType)) throw wrongLinkType(linkType);
    this.file = { ...variant, linkType, port: ONLY_PORT };
  }
}

export const pcap: ImportFormat = {
  name: 'pcap',
  recognises: (start) => variantOf(start) !== undefined,
  open: (sink) => new PcapImporter(sink),
};
