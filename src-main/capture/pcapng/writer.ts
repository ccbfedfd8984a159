import { version } from '../../../package.json';
import { NO_BYTES } from '../../../src-shared/base/bytes.ts';
import { counted } from '../../../src-shared/base/text.ts';
import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import type { ByteWriter } from '../byte-writer.ts';
import type { AnalyzedSink, Note } from '../contract.ts';
import { EXPORTED_PDU_TAGS, LINK_TYPE_SDLC, type LinkType, MAX_PACKET_BYTES } from '../link-types.ts';
import {
  ADDITIONS_VERSION,
  BLOCK,
  BYTE_ORDER_MAGIC,
  DAMAGE_FLAGS,
  FLAG,
  INTERFACE_OPTION,
  MARK,
  MAX_OPTION_BYTES,
  OPTION,
  PACKET_OPTION,
  SECTION_OPTION,
  padded,
} from './layout.ts';

const utf8 = new TextEncoder();
const optionText = new Uint8Array(MAX_OPTION_BYTES);

/** Writes one little-endian section, with an interface for each port and times in microseconds. */
export class PcapngWriter implements AnalyzedSink {
  /** Each port's interface number, in order. */
  readonly interfaces = new Map<string, number>();
  private readonly tags: Uint8Array;
  private cutTexts = 0;

  constructor(
    private readonly out: ByteWriter,
    private readonly linkType: LinkType = LINK_TYPE_SDLC,
  ) {
    this.tags = linkType === LINK_TYPE_SDLC ? NO_BYTES : EXPORTED_PDU_TAGS;
    const start = this.beginBlock(BLOCK.section);
    // pcapng 1.0, and a section of unknown length.
    for (const word of [BYTE_ORDER_MAGIC, 1, -1, -1]) out.uint32(word);
    this.textOption(SECTION_OPTION.application, `zscope ${version}`);
    this.textOption(SECTION_OPTION.additions, `zscope/${ADDITIONS_VERSION}`);
    out.uint32(OPTION.end);
    this.endBlock(start);
  }

  frame(frame: AnalyzedFrame): void {
    const { out, tags } = this;
    const { port, timeUs, bytes, originalLength, comment, injected } = frame.record;
    const interfaceId = this.interfaces.get(port) ?? this.addInterface(port);
    const start = this.beginBlock(BLOCK.packet);
    out.uint32(interfaceId);
    out.uint32(Math.floor(timeUs / 2 ** 32));
    out.uint32(timeUs);
    out.uint32(tags.length + bytes.length);
    out.uint32(tags.length + Math.max(bytes.length, originalLength ?? 0));
    if (tags.length > 0) out.bytes(tags);
    this.paddedBytes(bytes);

    this.numberOption(PACKET_OPTION.flags, flagsOf(frame));
    const marks = marksOf(frame);
    if (marks !== 0) this.numberOption(PACKET_OPTION.marks, marks);
    if (comment !== undefined) this.textOption(OPTION.comment, comment);
    if (injected !== undefined) this.textOption(PACKET_OPTION.injected, injected);
    out.uint32(OPTION.end);
    this.endBlock(start);
  }

  note(note: Note): void {
    const description = note.kind === 'port' ? note.description : undefined;
    if (!this.interfaces.has(note.port)) this.addInterface(note.port, description);
    const start = this.beginBlock(BLOCK.note);
    const json = utf8.encode(JSON.stringify(note));
    this.out.uint32(json.length);
    this.paddedBytes(json);
    this.endBlock(start);
  }

  /** Keeps room for a CommentTable, and returns where in `out` the room starts. */
  reserveCommentTable(table: Uint8Array, roomBytes: number): number {
    const start = this.beginBlock(BLOCK.commentTable);
    const roomStart = this.out.length;
    this.out.bytes(table);
    this.out.zeros(padded(roomBytes) - table.length);
    this.endBlock(start);
    return roomStart;
  }

  /** Wireshark and its tools take a file with no interface for one of an unknown link type. */
  end(): void {
    if (this.interfaces.size === 0) this.addInterface('0');
  }

  warnings(): string[] {
    if (this.cutTexts === 0) return [];
    return [`pcapng holds ${counted(MAX_OPTION_BYTES, 'byte')} of a comment or name: ${this.cutTexts} had to be cut.`];
  }

  addInterface(port: string, description?: string): number {
    const start = this.beginBlock(BLOCK.interface);
    this.out.uint32(this.linkType);
    this.out.uint32(MAX_PACKET_BYTES);
    this.textOption(INTERFACE_OPTION.name, port);
    if (description) this.textOption(INTERFACE_OPTION.description, description);
    this.out.uint32(OPTION.end);
    this.endBlock(start);
    this.interfaces.set(port, this.interfaces.size);
    return this.interfaces.size - 1;
  }

  private beginBlock(type: number): number {
    const start = this.out.length;
    this.out.uint32(type);
    this.out.uint32(0);
    return start;
  }

  private endBlock(start: number): void {
    const length = this.out.length + 4 - start;
    this.out.setUint32(start + 4, length);
    this.out.uint32(length);
  }

  private numberOption(code: number, value: number): void {
    this.out.uint32(code | (4 << 16));
    this.out.uint32(value);
  }

  private textOption(code: number, text: string): void {
    const { read, written } = utf8.encodeInto(text, optionText);
    if (read < text.length) this.cutTexts++;
    this.out.uint32(code | (written << 16));
    this.paddedBytes(optionText.subarray(0, written));
  }

  private paddedBytes(bytes: Uint8Array): void {
    this.out.bytes(bytes);
    this.out.zeros(padded(bytes.length) - bytes.length);
  }
}

function flagsOf({ direction, record: { fcs, damage } }: AnalyzedFrame): number {
  return (
    (direction === 'command' ? FLAG.outbound : FLAG.inbound) |
    (fcs === 'bad' ? FLAG.crcError : 0) |
    (damage ? DAMAGE_FLAGS[damage] : 0)
  );
}

function marksOf({ directionInferred, record: { fcs, receivedFcs } }: AnalyzedFrame): number {
  return (
    (fcs === 'good' ? MARK.goodFcs : 0) |
    (directionInferred ? MARK.directionInferred : 0) |
    (receivedFcs === undefined ? 0 : MARK.hasReceivedFcs | (receivedFcs << 16))
  );
}
