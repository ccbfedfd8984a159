import { concatBytes } from '../../../src-shared/base/bytes.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import type { CaptureRecord } from '../../../src-shared/frame/record.ts';
import type { AnalyzedSink, Note } from '../contract.ts';
import { uint32At } from '../importers/binary.ts';
import { Packets } from '../importers/packets.ts';
import { LINK_TYPE_SDLC } from '../link-types.ts';
import { type CommentTable, encodeCommentTable } from '../pcapng/comment-table.ts';
import { BLOCK } from '../pcapng/layout.ts';
import { SectionReader } from '../pcapng/section-reader.ts';
import { PcapngWriter } from '../pcapng/writer.ts';
import type { AppendFile } from './append-file.ts';

/** One pcapng file of a capture's store. */
export class Part implements AnalyzedSink {
  private readonly writer: PcapngWriter;
  private comments: CommentTable = new Map();
  private readonly commentsAt: number | undefined;
  /** The number in the capture of its first frame; 0 while it has none. */
  private firstFrame = 0;

  /** A part that outlives its capture keeps room for the comments that are made later. */
  constructor(
    readonly file: AppendFile,
    private readonly commentRoomBytes = 0,
  ) {
    this.writer = new PcapngWriter(file.out);
    if (commentRoomBytes > 0) {
      this.commentsAt = this.writer.reserveCommentTable(encodeCommentTable(this.comments), commentRoomBytes);
    }
    file.flush();
  }

  /** For a frame that the part has had. Throws a UserError, and changes nothing, if there is no room. */
  keepComment(n: number, text: string | undefined): void {
    if (this.commentsAt === undefined) return;
    const place = n - this.firstFrame + 1;
    const table = new Map(this.comments);
    if (text === undefined) table.delete(place);
    else table.set(place, text);
    const bytes = encodeCommentTable(table);
    if (bytes.length > this.commentRoomBytes) {
      throw new UserError(
        'this part of the recording has no room for more comments. Shorten or remove one, or export the capture and comment on that',
      );
    }
    this.comments = table;
    // Zeros follow, so that no trace of a removed comment stays in the file.
    this.file.patch(this.commentsAt, concatBytes([bytes, new Uint8Array(this.commentRoomBytes - bytes.length)]));
  }

  frame(frame: AnalyzedFrame): void {
    this.firstFrame ||= frame.n;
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
      // Another program has cut or changed the file.
      if (length === 0 || at + length > bytes.length) break;
      if (type !== BLOCK.interface) section.read(type, bytes, at + 8, at + length - 4);
      at += length;
    }
    return records;
  }
}
