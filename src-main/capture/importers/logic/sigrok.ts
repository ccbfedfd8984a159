// sigrok's session file (.sr): a ZIP of `metadata`, and of the samples in logic-1-1, logic-1-2 and so on.
import { NO_BYTES, concatBytes } from '../../../../src-shared/base/bytes.ts';
import { UserError } from '../../../../src-shared/base/user-error.ts';
import { startsWithText } from '../binary.ts';
import type { ImportFormat, ImportOptions, Importer, ReportingSink, Steps } from '../importer.ts';
import { MAX_CHANNELS } from './channels.ts';
import { LogicDecoder, parseSampleRate } from './logic-decoder.ts';
import { ZipEntries } from './zip-entries.ts';

const METADATA = 'metadata';
const SAMPLES = /^logic-1(?:-\d+)?$/;
const MAX_METADATA_BYTES = 64 * 1024;
/** sigrok writes parts of 4 MiB. Old files have all their samples in one. */
const MAX_PART_BYTES = 2 ** 30;
const ASSUMED_SAMPLE_RATE = 1e6;
const STEP_BYTES = 64 * 1024;
const DIRECTORY_END = 'PK\x05\x06';
/** The end of the directory, and a comment of a likely size after it. */
const TAIL_BYTES = 1024;

/** Turns samples, each a few bytes with a bit for each probe, into changes. */
class SampleReader {
  readonly decoder: LogicDecoder;
  private readonly sampleRate: number;
  private readonly unitSize: number;
  /** By bit of a sample; -1 for a probe that was off. */
  private readonly channelOf: number[];
  /** By byte of a sample; -1 before the first. */
  private readonly last: Int16Array;
  private position = 0;

  constructor(metadata: string, sink: ReportingSink, options: ImportOptions) {
    const device = /^\[device 1\]\s*$([^]*?)(?=^\[|(?![^]))/m.exec(metadata)?.[1] ?? '';
    const values = new Map(
      Array.from(device.matchAll(/^([\w ]+?) ?= ?(.*)$/gm), ([, key, value]) => [key!, value!.trim()]),
    );
    this.unitSize = Number(values.get('unitsize'));
    if (!Number.isInteger(this.unitSize) || this.unitSize < 1 || this.unitSize > MAX_CHANNELS / 8) {
      throw new UserError(`has no digital channels: its metadata states no unitsize from 1 to ${MAX_CHANNELS / 8}`);
    }
    this.sampleRate = parseSampleRate(values.get('samplerate') ?? '');
    if (!(this.sampleRate >= 1)) {
      this.sampleRate = ASSUMED_SAMPLE_RATE;
      options = { ...options, rateBps: undefined };
      sink.guessed('it states no sample rate, so its times and bit rate assume 1 MHz');
    }
    const probes = Array.from({ length: 8 * this.unitSize }, (_, bit) => values.get(`probe${bit + 1}`));
    const names: string[] = [];
    this.channelOf = probes.map((name) => (name === undefined ? -1 : names.push(name) - 1));
    this.last = new Int16Array(this.unitSize).fill(-1);
    this.decoder = new LogicDecoder(names, sink, options);
  }

  *push(bytes: Uint8Array): Steps {
    for (let at = 0; at < bytes.length; at += STEP_BYTES) {
      this.scan(bytes.subarray(at, at + STEP_BYTES));
      if (this.decoder.isFull) yield* this.decoder.decode();
      else yield;
    }
  }

  end(isWhole: boolean): Steps {
    this.decoder.moveTo(Math.floor(this.position / this.unitSize) / this.sampleRate);
    return this.decoder.end(isWhole);
  }

  private scan(bytes: Uint8Array): void {
    const { last, unitSize } = this;
    let lane = this.position % unitSize;
    for (let i = 0; i < bytes.length; i++) {
      if (bytes[i] !== last[lane]) this.change(lane, bytes[i]!, this.position + i);
      if (++lane === unitSize) lane = 0;
    }
    this.position += bytes.length;
  }

  private change(lane: number, byte: number, position: number): void {
    const { decoder, last } = this;
    decoder.moveTo((position - lane) / this.unitSize / this.sampleRate);
    for (let changed = last[lane]! < 0 ? 0xff : last[lane]! ^ byte; changed !== 0; changed &= changed - 1) {
      const bit = 31 - Math.clz32(changed & -changed);
      const channel = this.channelOf[8 * lane + bit]!;
      if (channel >= 0) decoder.set(channel, (byte >> bit) & 1);
    }
    last[lane] = byte;
  }
}

class SigrokImporter implements Importer {
  private readonly zip = new ZipEntries((name) =>
    name === METADATA ? MAX_METADATA_BYTES : SAMPLES.test(name) ? MAX_PART_BYTES : undefined,
  );
  private readonly metadata: Uint8Array[] = [];
  private samples: SampleReader | undefined;
  private nextPart = 1;
  private tail = NO_BYTES;

  constructor(
    private readonly sink: ReportingSink,
    private readonly options: ImportOptions,
  ) {}

  *push(chunk: Uint8Array): Steps {
    const { waiting } = this.zip;
    this.zip.push(chunk);
    this.tail = concatBytes([this.tail, chunk.subarray(-TAIL_BYTES)]).subarray(-TAIL_BYTES);
    const metadata = this.samples ? undefined : waiting.get(METADATA);
    if (metadata) this.metadata.push(...metadata.read());
    if (metadata?.isComplete) {
      this.samples = new SampleReader(new TextDecoder().decode(concatBytes(this.metadata)), this.sink, this.options);
    }
    if (!this.samples) return;
    waiting.delete(METADATA);
    for (let part; (part = waiting.get('logic-1') ?? waiting.get(`logic-1-${this.nextPart}`)); this.nextPart++) {
      for (const bytes of part.read()) yield* this.samples.push(bytes);
      if (!part.isComplete) return;
      waiting.delete(part.name);
    }
  }

  salvage(): Steps | void {
    return this.samples?.end(false);
  }

  end(): Steps {
    if (this.zip.isInsideEntry || !Buffer.from(this.tail).includes(DIRECTORY_END, 0, 'latin1')) {
      throw new UserError('is cut short: the end of its ZIP directory is missing');
    }
    if (!this.samples) {
      throw new UserError(
        "is a ZIP file, but not a sigrok session. Unzip it; or if it is Saleae's .sal, export its raw data as CSV or binary.",
      );
    }
    if (this.zip.waiting.size > 0) throw new UserError(`is damaged: its part logic-1-${this.nextPart} is missing`);
    return this.samples.end(true);
  }
}

export const sigrok: ImportFormat = {
  name: 'sigrok',
  recognises: (start) => startsWithText(start, 'PK\x03\x04'),
  open: (sink, options) => new SigrokImporter(sink, options),
};
