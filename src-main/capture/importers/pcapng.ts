import { counted } from '../../../src-shared/base/text.ts';
import { BLOCK, BLOCK_FRAME_BYTES, BYTE_ORDER_MAGIC } from '../pcapng/layout.ts';
import { SectionReader } from '../pcapng/section-reader.ts';
import { BlockImporter, DamagedBlock, uint32At } from './binary.ts';
import type { Batches, ImportFormat, ImportOptions, ImportSink } from './importer.ts';
import { Packets } from './packets.ts';

const MAX_BLOCK_BYTES = 16 * 1024 * 1024;

/** A section's type reads the same in both byte orders. */
const startsSection = (bytes: Uint8Array, start: number): boolean => uint32At(bytes, start, true) === BLOCK.section;

class PcapngImporter extends BlockImporter {
  private readonly packets = new Packets();
  private littleEndian = true;
  private section: SectionReader | undefined;

  constructor(
    private readonly sink: ImportSink,
    private readonly options: ImportOptions,
  ) {
    super(sink.batches);
  }

  protected get frames(): number {
    return this.packets.frames;
  }

  protected measure(bytes: Uint8Array, start: number): number {
    if (start + BLOCK_FRAME_BYTES > bytes.length) return BLOCK_FRAME_BYTES;
    if (startsSection(bytes, start)) {
      this.littleEndian = uint32At(bytes, start + 8, true) === BYTE_ORDER_MAGIC;
      if (uint32At(bytes, start + 8, this.littleEndian) !== BYTE_ORDER_MAGIC) {
        throw new DamagedBlock('a section header has no byte-order mark');
      }
    }
    const length = uint32At(bytes, start + 4, this.littleEndian);
    if (length < BLOCK_FRAME_BYTES || length > MAX_BLOCK_BYTES || length % 4 !== 0) {
      throw new DamagedBlock(`a block claims ${counted(length, 'byte')}, which no block can have`);
    }
    return length;
  }

  protected read(bytes: Uint8Array, start: number, end: number): void {
    const { littleEndian } = this;
    if (uint32At(bytes, end - 4, littleEndian) !== end - start) {
      throw new DamagedBlock('the lengths at the two ends of a block differ');
    }
    const type = uint32At(bytes, start, littleEndian);
    if (type === BLOCK.section) this.section = new SectionReader(littleEndian, this.packets, this.sink, this.options);
    this.section!.read(type, bytes, start + 8, end - 4);
  }

  protected override batchFrom(batches: Batches, bytes: Uint8Array, view: DataView, start: number): number {
    return this.section?.batchFrom(batches, bytes, view, start) ?? start;
  }

  override end(): void {
    this.packets.reportSkipped(this.sink);
    super.end();
  }
}

export const pcapng: ImportFormat = {
  name: 'pcap',
  recognises: (start) => startsSection(start, 0),
  open: (sink, options) => new PcapngImporter(sink, options),
};
