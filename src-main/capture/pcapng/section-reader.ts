import { UserError } from '../../../src-shared/base/user-error.ts';
import type { Damage, FcsState, FrameRecord } from '../../../src-shared/frame/record.ts';
import { DamagedBlock, uint16At, uint32At } from '../importers/binary.ts';
import type { Batcher } from '../importers/batcher.ts';
import type { Batches, ImportOptions, ImportSink } from '../importers/importer.ts';
import { type PacketSource, type Packets, checkPacketLength } from '../importers/packets.ts';
import { LINK_TYPE_SDLC } from '../link-types.ts';
import { parseCommentTable } from './comment-table.ts';
import {
  ADDITIONS_VERSION,
  BLOCK,
  DAMAGE_FLAGS,
  FLAG,
  INTERFACE_OPTION,
  MARK,
  OPTION,
  PACKET_OPTION,
  SECTION_OPTION,
  padded,
} from './layout.ts';
import { parseNote } from './note-schema.ts';
import { PlainPacket } from './plain-packet.ts';
import { MICROSECONDS, type TimestampReader, timestampReader } from './timestamps.ts';

const MAX_INTERFACES = 1024;
const DAMAGES = Object.keys(DAMAGE_FLAGS) as Damage[];
const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

interface Interface extends PacketSource {
  timeUs: TimestampReader;
}

/** Reads the blocks of one section. Each method takes a block's body, from `start` to `end`. */
export class SectionReader {
  /** Whether zscope wrote the section. In any other, the numbers for local use mean something else. */
  private hasAdditions = false;
  private readonly interfaces: Interface[] = [];
  private lastTimeUs = 0;
  private lateComments: ReadonlyMap<number, string> | undefined;
  private framesSinceTable = 0;
  private readonly plain: PlainPacket;

  constructor(
    private readonly littleEndian: boolean,
    private readonly packets: Packets,
    private readonly sink: ImportSink,
    private readonly options: ImportOptions = {},
  ) {
    this.plain = new PlainPacket(littleEndian);
  }

  /** Takes up, at any block, a section that PcapngWriter wrote for these ports. */
  resume(ports: Iterable<string>, linkType: number): void {
    this.hasAdditions = true;
    const timeUs = timestampReader(MICROSECONDS, 0);
    for (const port of ports) this.interfaces.push({ port, linkType, timeUs });
  }

  read(type: number, bytes: Uint8Array, start: number, end: number): void {
    if (type === BLOCK.packet || type === BLOCK.obsoletePacket) this.readPacket(type, bytes, start, end);
    else if (type === BLOCK.simplePacket) this.readSimplePacket(bytes, start, end);
    else if (type === BLOCK.interface) this.readInterface(bytes, start, end);
    else if (type === BLOCK.section) this.readHeader(bytes, start, end);
    else if (type === BLOCK.note && this.hasAdditions) this.readNote(bytes, start, end);
    else if (type === BLOCK.commentTable && this.hasAdditions) this.readCommentTable(bytes, start, end);
  }

  /** Takes whole blocks for as long as they hold plain frames of one kind, and returns where it stopped. */
  batchFrom(batches: Batches, bytes: Uint8Array, view: DataView, from: number): number {
    const { plain, lateComments } = this;
    const batcher = plain.load(view, from) ? this.openBatch(batches, bytes) : undefined;
    if (!batcher) return from;
    const { interfaceId, marks } = plain;
    const { timeUs } = this.interfaces[interfaceId]!;
    const hasWay = plain.way !== 0;
    let start = from;
    do {
      if (plain.interfaceId !== interfaceId || plain.marks !== marks || (plain.way !== 0) !== hasWay) break;
      if (batcher.isFull || (lateComments?.size && lateComments.has(this.framesSinceTable + 1))) break;
      const frameUs = timeUs(plain.timeHigh, plain.timeLow);
      if (!batcher.add(plain.start, plain.end, frameUs, plain.way === FLAG.inbound)) break;
      this.lastTimeUs = frameUs;
      this.packets.frames++;
      if (lateComments) this.framesSinceTable++;
      start = plain.blockEnd;
    } while (plain.load(view, start));
    return start;
  }

  private openBatch(batches: Batches, bytes: Uint8Array): Batcher | undefined {
    const { interfaceId, way } = this.plain;
    const source = this.interfaces[interfaceId];
    const marks = this.hasAdditions ? this.plain.marks : 0;
    const isInferred = (marks & MARK.directionInferred) !== 0;
    if (source?.linkType !== LINK_TYPE_SDLC || marks & MARK.hasReceivedFcs || (isInferred && way === 0))
      return undefined;
    const fcs = marks & MARK.goodFcs ? 'good' : 'absent';
    const directions = way === 0 ? 'none' : isInferred ? 'inferred' : 'observed';
    return batches.open({ port: source.port, fcs, directions }, bytes, !this.isJudged(fcs));
  }

  private readHeader(bytes: Uint8Array, start: number, end: number): void {
    checkRoom(start + 16, end);
    const major = uint16At(bytes, start + 4, this.littleEndian);
    if (major !== 1) throw new UserError(`is pcapng version ${major}, and only version 1 is known`);
    const additions = this.optionsOf(bytes, start + 16, end).get(SECTION_OPTION.additions);
    const version = /^zscope\/(\d{1,9})$/.exec(textOf(additions))?.[1];
    this.hasAdditions = version !== undefined;
    if (Number(version) > ADDITIONS_VERSION) {
      throw new UserError(
        `was written by a newer zscope, in format ${version}. This one reads up to ${ADDITIONS_VERSION}: update it.`,
      );
    }
  }

  private readInterface(bytes: Uint8Array, start: number, end: number): void {
    checkRoom(start + 8, end);
    const id = this.interfaces.length;
    if (id === MAX_INTERFACES) throw new DamagedBlock(`there are more than ${MAX_INTERFACES} interfaces`);
    const options = this.optionsOf(bytes, start + 8, end);
    const name = textOf(options.get(INTERFACE_OPTION.name)) || String(id);
    const offset = options.get(INTERFACE_OPTION.timeOffset);
    const offsetSeconds =
      offset?.length === 8 ? Number(new DataView(offset.slice().buffer).getBigInt64(0, this.littleEndian)) : 0;
    this.interfaces.push({
      port: this.interfaces.some(({ port }) => port === name) ? `${name}#${id}` : name,
      linkType: uint16At(bytes, start, this.littleEndian),
      timeUs: timestampReader(options.get(INTERFACE_OPTION.timeResolution)?.[0] ?? MICROSECONDS, offsetSeconds),
    });
  }

  private readPacket(type: number, bytes: Uint8Array, start: number, end: number): void {
    const { littleEndian } = this;
    const packet = start + 20;
    checkRoom(packet, end);
    const id = type === BLOCK.packet ? uint32At(bytes, start, littleEndian) : uint16At(bytes, start, littleEndian);
    const source = this.interface(id);
    const timeUs = source.timeUs(uint32At(bytes, start + 4, littleEndian), uint32At(bytes, start + 8, littleEndian));
    const length = uint32At(bytes, start + 12, littleEndian);
    checkPacketLength(length);
    checkRoom(packet + length, end);
    this.lastTimeUs = timeUs;
    const frame = this.packets.frameOf(
      source,
      timeUs,
      bytes,
      packet,
      length,
      uint32At(bytes, start + 16, littleEndian),
    );
    if (!frame) return;

    // Walked in place rather than through optionsOf, because this runs for every frame.
    for (let at = packet + padded(length); at + 4 <= end;) {
      const size = uint16At(bytes, at + 2, littleEndian);
      if (at + 4 + size > end) break;
      this.applyOption(frame, uint16At(bytes, at, littleEndian), bytes, at + 4, size);
      at += 4 + padded(size);
    }
    this.deliver(frame);
  }

  /** It has no time of its own, and belongs to the first interface. */
  private readSimplePacket(bytes: Uint8Array, start: number, end: number): void {
    checkRoom(start + 4, end);
    const originalLength = uint32At(bytes, start, this.littleEndian);
    const length = Math.min(originalLength, end - start - 4);
    checkPacketLength(length);
    const frame = this.packets.frameOf(this.interface(0), this.lastTimeUs, bytes, start + 4, length, originalLength);
    if (frame) this.deliver(frame);
  }

  private readNote(bytes: Uint8Array, start: number, end: number): void {
    const note = parseNote(this.jsonOf(bytes, start, end));
    if (!note) throw new DamagedBlock('a record of a port or an event cannot be read');
    this.sink.write(note);
  }

  /** A table that was torn as it was rewritten must not cost the frames behind it. */
  private readCommentTable(bytes: Uint8Array, start: number, end: number): void {
    this.lateComments = parseCommentTable(this.jsonOf(bytes, start, end));
    if (!this.lateComments) this.sink.guessed('the comments of the recording are damaged, and were left out');
  }

  private jsonOf(bytes: Uint8Array, start: number, end: number): string {
    checkRoom(start + 4, end);
    const textEnd = start + 4 + uint32At(bytes, start, this.littleEndian);
    checkRoom(textEnd, end);
    return utf8.decode(bytes.subarray(start + 4, textEnd));
  }

  private applyOption(frame: FrameRecord, code: number, bytes: Uint8Array, at: number, size: number): void {
    if (code === PACKET_OPTION.flags && size === 4) {
      applyFlags(frame, uint32At(bytes, at, this.littleEndian));
    } else if (code === PACKET_OPTION.marks && size === 4 && this.hasAdditions) {
      applyMarks(frame, uint32At(bytes, at, this.littleEndian));
    } else if (code === PACKET_OPTION.injected && this.hasAdditions) {
      frame.injected = utf8.decode(bytes.subarray(at, at + size));
    } else if (code === OPTION.comment) {
      const text = utf8.decode(bytes.subarray(at, at + size));
      frame.comment = frame.comment === undefined ? text : `${frame.comment}\n${text}`;
    } else if (code === PACKET_OPTION.dropCount && size === 8) {
      const count = uint32At(bytes, this.littleEndian ? at : at + 4, this.littleEndian);
      const { timeUs, port } = frame;
      const cause = 'the program that captured them fell behind';
      if (count > 0) this.sink.write({ kind: 'event', timeUs, port, event: 'frames-lost', count, cause });
    }
  }

  private deliver(frame: FrameRecord): void {
    const lateComment = this.lateComments?.get(++this.framesSinceTable);
    if (lateComment) frame.comment = lateComment;
    if (this.isJudged(frame.fcs)) this.sink.write(frame);
    else this.sink.writeUnchecked(frame);
  }

  private isJudged(fcs: FcsState): boolean {
    return this.hasAdditions && !(this.options.fcs && fcs === 'absent');
  }

  private interface(id: number): Interface {
    const found = this.interfaces[id];
    if (!found) throw new DamagedBlock(`a packet belongs to interface ${id}, which the file does not describe`);
    return found;
  }

  private optionsOf(bytes: Uint8Array, start: number, end: number): Map<number, Uint8Array> {
    const options = new Map<number, Uint8Array>();
    for (let at = start; at + 4 <= end;) {
      const size = uint16At(bytes, at + 2, this.littleEndian);
      checkRoom(at + 4 + size, end);
      options.set(uint16At(bytes, at, this.littleEndian), bytes.subarray(at + 4, at + 4 + size));
      at += 4 + padded(size);
    }
    return options;
  }
}

function checkRoom(neededEnd: number, end: number): void {
  if (neededEnd > end) throw new DamagedBlock('a block is too short for what it holds');
}

/** Some programs end their text with zeros. */
function textOf(option: Uint8Array | undefined): string {
  return utf8.decode(option).split('\0')[0]!;
}

function applyFlags(frame: FrameRecord, flags: number): void {
  const way = flags & FLAG.directionMask;
  if (way === FLAG.outbound) frame.direction = 'command';
  else if (way === FLAG.inbound) frame.direction = 'response';
  if (flags < FLAG.crcError) return;
  if (flags & FLAG.crcError) frame.fcs = 'bad';
  const damage = DAMAGES.find((name) => flags & DAMAGE_FLAGS[name]);
  if (damage) frame.damage = damage;
}

function applyMarks(frame: FrameRecord, marks: number): void {
  if (marks & MARK.goodFcs) frame.fcs = 'good';
  if (marks & MARK.directionInferred) frame.directionInferred = true;
  if (marks & MARK.hasReceivedFcs) frame.receivedFcs = marks >>> 16;
}
