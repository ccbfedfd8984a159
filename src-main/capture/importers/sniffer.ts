// The DOS Sniffer's WAN captures (.syc). Everything is little-endian.
import { UserError } from '../../../src-shared/base/user-error.ts';
import type { FrameRecord } from '../../../src-shared/frame/record.ts';
import { BlockImporter, DamagedBlock, startsWithText, uint16At, uint32At } from './binary.ts';
import { CONVERT_WITH_EDITCAP } from './foreign-formats.ts';
import { type ImportFormat, type ImportSink, ONLY_PORT } from './importer.ts';

const MAGIC = 'TRSNIFF data    \x1a';
const RECORD_HEADER_BYTES = 6;
const RECORD = { version: 1, end: 3, frame: 4, wanHeader: 7 };
const VERSION_BYTES = 18;
const FRAME_HEADER_BYTES = 14;
const STATUS = { framesLost: 0x01, crcError: 0x02, abort: 0x04, fromDte: 0x80 };
const UNCOMPRESSED = 1;
const SYNCHRONOUS = 7;
const OTHER_NETWORKS: Partial<Record<number, string>> = { 0: 'Token Ring', 1: 'Ethernet', 9: 'FDDI', 10: 'ATM' };
const SDLC = 0;
const TICK_US = [15, 0.838096, 15, 0.5, 2, 1, 0.1];
const DAY_US = 86_400e6;

const uint16 = (bytes: Uint8Array, at: number): number => uint16At(bytes, at, true);

class SnifferImporter extends BlockImporter {
  protected frames = 0;
  private stage: 'magic' | 'version' | 'records' | 'ended' = 'magic';
  private tickUs = 1;
  private midnightUs = 0;

  constructor(private readonly sink: ImportSink) {
    super(sink.batches);
  }

  protected measure(bytes: Uint8Array, start: number): number {
    if (this.stage === 'magic') return MAGIC.length;
    // DOS fills a file up to the end of a sector.
    if (this.stage === 'ended') return Math.max(1, bytes.length - start);
    if (start + RECORD_HEADER_BYTES > bytes.length) return RECORD_HEADER_BYTES;
    return RECORD_HEADER_BYTES + (this.stage === 'version' ? VERSION_BYTES : uint16(bytes, start + 2));
  }

  protected read(bytes: Uint8Array, start: number, end: number): void {
    const type = uint16(bytes, start);
    const body = bytes.subarray(start + RECORD_HEADER_BYTES, end);
    if (this.stage === 'ended') return;
    if (this.stage === 'magic') this.stage = 'version';
    else if (this.stage === 'version') this.readVersion(type, body);
    else if (type === RECORD.frame) this.readFrame(body);
    else if (type === RECORD.end) this.stage = 'ended';
    else if (type === RECORD.wanHeader && (body[4] ?? SDLC) !== SDLC) {
      throw new UserError(
        `is a Sniffer capture of another WAN protocol (number ${body[4]}), not SDLC. ` +
          'If its frames are SDLC all the same, relabel them: editcap -T sdlc FILE OUT.pcapng',
      );
    }
  }

  override end(): void {
    super.end();
    if (this.stage === 'version') throw new UserError('is cut short: it ends before its version record');
  }

  private readVersion(type: number, body: Uint8Array): void {
    if (type !== RECORD.version) throw new DamagedBlock('it does not start with a version record');
    const [network, format, timeUnit] = [body[9]!, body[10]!, body[11]!];
    if (network !== SYNCHRONOUS) {
      const name = OTHER_NETWORKS[network] ?? `network type ${network}`;
      throw new UserError(`is a Sniffer capture of ${name}, not of an SDLC line`);
    }
    if (format !== UNCOMPRESSED) throw new UserError(`is a compressed Sniffer capture. ${CONVERT_WITH_EDITCAP}`);
    const tickUs = TICK_US[timeUnit];
    if (tickUs === undefined) throw new DamagedBlock(`its time unit is ${timeUnit}, and only 0 to 6 exist`);
    const date = uint16(body, 6);
    this.tickUs = tickUs;
    this.midnightUs = date === 0 ? 0 : Date.UTC(1980 + (date >> 9), ((date >> 5) & 15) - 1, date & 31) * 1000;
    this.stage = 'records';
  }

  private readFrame(body: Uint8Array): void {
    const size = uint16(body, 6);
    if (FRAME_HEADER_BYTES + size > body.length) throw new DamagedBlock('a record is too short for its frame');
    const ticks = uint32At(body, 0, true) + body[4]! * 2 ** 32;
    const timeUs = this.midnightUs + body[5]! * DAY_US + Math.round(ticks * this.tickUs);
    const status = body[8]!;
    if (status & STATUS.framesLost) {
      const cause = 'the Sniffer lost at least this many';
      this.sink.write({ kind: 'event', timeUs, port: ONLY_PORT, event: 'frames-lost', count: 1, cause });
    }
    const frame: FrameRecord = {
      kind: 'frame',
      timeUs,
      port: ONLY_PORT,
      direction: status & STATUS.fromDte ? 'command' : 'response',
      bytes: body.subarray(FRAME_HEADER_BYTES, FRAME_HEADER_BYTES + size),
      fcs: (status & (STATUS.crcError | STATUS.abort)) === STATUS.crcError ? 'bad' : 'absent',
    };
    if (status & STATUS.abort) frame.damage = 'aborted';
    if (uint16(body, 10) > size) frame.originalLength = uint16(body, 10);
    this.frames++;
    this.sink.writeUnchecked(frame, status & STATUS.fromDte ? 'from the DTE' : 'from the DCE');
  }
}

export const sniffer: ImportFormat = {
  name: 'sniffer',
  recognises: (start) => startsWithText(start, MAGIC),
  open: (sink) => new SnifferImporter(sink),
};
