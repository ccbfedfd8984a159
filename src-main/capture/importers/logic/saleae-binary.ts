// Saleae Logic 2's binary export: a file for each channel, named digital_N.bin, with the times of its transitions.
import { closeSync, openSync, readSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { NO_BYTES, concatBytes, viewOf } from '../../../../src-shared/base/bytes.ts';
import { counted } from '../../../../src-shared/base/text.ts';
import { UserError } from '../../../../src-shared/base/user-error.ts';
import { startsWithText } from '../binary.ts';
import type { ImportFormat, ImportOptions, Importer, ReportingSink, Steps } from '../importer.ts';
import { MAX_CHANNELS } from './channels.ts';
import { LogicDecoder } from './logic-decoder.ts';

const MAGIC = '<SALEAE>';
const HEADER_BYTES = 44;
const TIME_BYTES = 8;
const READ_BYTES = 32 * 1024;
const STEP_TRANSITIONS = 8192;
const CHANNEL_FILE = /^digital_\d+\.bin$/;

function readAt(path: string, position: number, length: number): Uint8Array {
  const fd = openSync(path, 'r');
  try {
    const bytes = new Uint8Array(length);
    return bytes.subarray(0, readSync(fd, bytes, 0, length, position));
  } finally {
    closeSync(fd);
  }
}

/** One channel. The file that was opened is pushed; one beside it has a path, and is read as needed. */
class Transitions {
  level: number;
  readonly begin: number;
  readonly end: number;
  left: number;
  private view = viewOf(NO_BYTES);
  private at = 0;
  private position = HEADER_BYTES;

  constructor(
    readonly name: string,
    header: Uint8Array,
    readonly path?: string,
  ) {
    const view = viewOf(header);
    const version = view.getUint32(8, true);
    if (version !== 0) {
      throw new UserError(`is version ${version} of Saleae's binary format, and only 0 is known. Export it as CSV.`);
    }
    if (view.getUint32(12, true) !== 0) throw new UserError('holds an analog channel. Export the digital ones.');
    this.level = view.getUint32(16, true) === 0 ? 0 : 1;
    this.begin = view.getFloat64(20, true);
    this.end = view.getFloat64(28, true);
    this.left = Number(view.getBigUint64(36, true));
  }

  /** Infinity after the last; undefined if its bytes are not there. */
  peek(): number | undefined {
    if (this.left === 0) return Infinity;
    if (this.at + TIME_BYTES > this.view.byteLength && this.path)
      this.add(readAt(this.path, this.position, READ_BYTES));
    return this.at + TIME_BYTES <= this.view.byteLength ? this.view.getFloat64(this.at, true) : undefined;
  }

  pass(): void {
    this.at += TIME_BYTES;
    this.left--;
    this.level ^= 1;
  }

  add(bytes: Uint8Array): void {
    if (this.left === 0) return;
    const { buffer, byteOffset, byteLength } = this.view;
    this.view = viewOf(concatBytes([new Uint8Array(buffer, byteOffset + this.at, byteLength - this.at), bytes]));
    this.at = 0;
    this.position += bytes.length;
  }

  get place(): string {
    return `byte ${this.position - this.view.byteLength + this.at}${this.path ? ` of ${basename(this.path)}` : ''}`;
  }
}

class SaleaeImporter implements Importer {
  private header = NO_BYTES;
  private opened: { own: Transitions; channels: Transitions[]; decoder: LogicDecoder } | undefined;

  constructor(
    private readonly sink: ReportingSink,
    private readonly options: ImportOptions,
  ) {}

  *push(chunk: Uint8Array): Steps {
    if (!this.opened) {
      this.header = concatBytes([this.header, chunk]);
      if (this.header.length < HEADER_BYTES) return;
      this.opened = this.open();
      chunk = this.header.subarray(HEADER_BYTES);
    }
    this.opened.own.add(chunk);
    yield* this.merge();
  }

  salvage(): Steps | void {
    return this.opened?.decoder.end(false);
  }

  *end(): Steps {
    if (!this.opened) throw new UserError('is cut short: it ends inside its header');
    const { own, channels, decoder } = this.opened;
    const cut = channels.find((channel) => channel.peek() === undefined);
    if (cut)
      throw new UserError(
        `is cut short at ${cut.place}: ${counted(cut.left, 'transition is', 'transitions are')} missing`,
      );
    decoder.moveTo(own.end);
    yield* decoder.end();
  }

  private open(): NonNullable<SaleaeImporter['opened']> {
    const { path } = this.options;
    const own = new Transitions(path ? basename(path).replace(/\.bin(\.gz)?$/, '') : '0', this.header);
    const channels = [own, ...(path ? this.companions(path, own) : [])];
    channels.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
    const decoder = new LogicDecoder(
      channels.map(({ name }) => name),
      this.sink,
      this.options,
    );
    if (!decoder.moveTo(Math.min(...channels.map(({ begin }) => begin)))) {
      throw new UserError('is damaged at byte 20: its start is not a time');
    }
    channels.forEach(({ level }, i) => decoder.set(i, level));
    return { own, channels, decoder };
  }

  /** The other channels of the same export, and any file in the same folder that an option names. */
  private companions(path: string, own: Transitions): Transitions[] {
    const { data = [], clock = [] } = this.options;
    const named = [...data, ...clock].flatMap((name) => [basename(name), `${basename(name)}.bin`]);
    const isExport = CHANNEL_FILE.test(basename(path));
    if (!isExport && named.length === 0) return [];
    return readdirSync(dirname(path), { withFileTypes: true })
      .filter((file) => file.isFile() && file.name !== basename(path))
      .filter(({ name }) => named.includes(name) || (isExport && CHANNEL_FILE.test(name)))
      .slice(0, MAX_CHANNELS)
      .flatMap(({ name }) => {
        const file = join(dirname(path), name);
        const header = readAt(file, 0, HEADER_BYTES);
        if (header.length < HEADER_BYTES || !startsWithText(header, `${MAGIC}\0\0\0\0\0\0\0\0`)) return [];
        const channel = new Transitions(name.replace(/\.bin$/, ''), header, file);
        return named.includes(name) || (channel.begin === own.begin && channel.end === own.end) ? channel : [];
      });
  }

  /** Passes on the transitions of all channels in order of time, as far as all of them are known. */
  private *merge(): Steps {
    const { channels, decoder } = this.opened!;
    for (let count = 1; ; count++) {
      let [first, earliest] = [-1, Infinity];
      for (let i = 0; i < channels.length; i++) {
        const time = channels[i]!.peek();
        if (time === undefined) return;
        if (channels[i]!.left > 0 && (first < 0 || time < earliest)) [first, earliest] = [i, time];
      }
      const channel = channels[first];
      if (!channel) return;
      if (!decoder.moveTo(earliest))
        throw new UserError(`is damaged at ${channel.place}: ${earliest} is not a later time`);
      channel.pass();
      decoder.set(first, channel.level);
      if (decoder.isFull) yield* decoder.decode();
      else if (count % STEP_TRANSITIONS === 0) yield;
    }
  }
}

export const saleaeBinary: ImportFormat = {
  name: 'saleae',
  recognises: (start) => startsWithText(start, MAGIC),
  open: (sink, options) => new SaleaeImporter(sink, options),
};
