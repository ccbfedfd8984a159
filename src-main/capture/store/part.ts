import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import type { CaptureRecord } from '../../../src-shared/frame/record.ts';
import type { AnalyzedSink, Note } from '../contract.ts';
import { uint32At } from '../importers/binary.ts';
import { Packets } from '../importers/packets.ts';
import { LINK_TYPE_SDLC } from '../link-types.ts';
import { BLOCK } from '../pcapng/layout.ts';
import { SectionReader } from '../pcapng/section-reader.ts';
import { PcapngWriter } from '../pcapng/writer.ts';
import type { AppendFile } from './append-file.ts';

/** One pcapng file of a capture's store. */
export class Part implements AnalyzedSink {
  private readonly writer: PcapngWriter;

  constructor(readonly file: AppendFile) {
    this.writer = new PcapngWriter(file.out);
  }

  frame(frame: AnalyzedFrame): void {
    this.writer.frame(frame);
    this.file.flushIfFull();
  }

  note(note: Note): void {
    this.writer.note(note);
    this.file.flushIfFull();
  }

  /** The records between two sizes that the file has had. */
  read(start: number, end: number): CaptureRecord[] {
    const records: CaptureRecord[] = [];
    const write = (record: CaptureRecord): void => void records.push(record);
    const section = new SectionReader(true, new Packets(), { write, writeUnchecked: write, guessed: () => undefined });
    section.resume(this.writer.interfaces.keys(), LINK_TYPE_SDLC);

    const bytes = this.file.read(start, end);
    for (let at = 0; at < bytes.length;) {
      const [type, length] = [uint32At(bytes, at, true), uint32At(bytes, at + 4, true)];
      if (length === 0) break;
      if (type !== BLOCK.interface) section.read(type, bytes, at + 8, at + length - 4);
      at += length;
    }
    return records;
  }
}
