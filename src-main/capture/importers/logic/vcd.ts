// Value Change Dump: declarations, then times and changes, with any white space between the words.
import { UserError } from '../../../../src-shared/base/user-error.ts';
import type { ImportFormat, ImportOptions, ReportingSink, Steps } from '../importer.ts';
import { DamagedLine, LineImporter, startLines } from '../text-lines.ts';
import { MAX_CHANNELS } from './channels.ts';
import { LogicDecoder } from './logic-decoder.ts';

const UNITS = ['s', 'ms', 'us', 'ns', 'ps', 'fs'];
/** These hold ordinary changes up to their `$end`. */
const DUMPS = /^\$(dump(vars|all|on|off)|end)$/;
const MOST_COMMAND_WORDS = 8;
/** A line that nobody drives rests at mark. An unknown level changes nothing. */
const LEVELS: Partial<Record<string, number>> = { 0: 0, 1: 1, l: 0, h: 1, z: 1, L: 0, H: 1, Z: 1 };

class VcdImporter extends LineImporter {
  private decoder: LogicDecoder | undefined;
  private readonly names: string[] = [];
  private readonly channelOf = new Map<string, number>();
  private ticksPerSecond = 1e9;
  private hasTimescale = false;
  private hasTime = false;
  /** The words so far of a command that has not ended. */
  private command: string[] | undefined;
  /** A vector's value, which its identifier follows as another word. */
  private value: string | undefined;

  constructor(
    private readonly sink: ReportingSink,
    private readonly options: ImportOptions,
    start: Uint8Array,
  ) {
    super(start);
  }

  protected readLine(text: string): Steps | void {
    for (const word of text.split(/\s+/)) if (word !== '') this.readWord(word);
    if (this.decoder?.isFull) return this.decoder.decode();
  }

  protected override readablePart(text: string): number {
    return Math.max(text.lastIndexOf(' '), text.lastIndexOf('\t'));
  }

  salvage(): Steps | void {
    return this.decoder?.end(false);
  }

  protected finish(): Steps {
    if (!this.decoder) throw new UserError('is cut short, or is not a VCD file: it has no $enddefinitions');
    return this.decoder.end();
  }

  private readWord(word: string): void {
    const { command, decoder, value } = this;
    if (command) {
      if (word === '$end') this.endCommand(command);
      else if (command.length < MOST_COMMAND_WORDS) command.push(word);
    } else if (value !== undefined) {
      this.value = undefined;
      this.change(value, word);
    } else if (word[0] === '$') {
      if (!DUMPS.test(word)) this.command = [word];
    } else if (!decoder) {
      // sigrok-cli may print a line of its own before the declarations.
    } else if (word[0] === '#') {
      const ticks = word.length > 1 ? Number(word.slice(1)) : NaN;
      if (!decoder.moveTo(ticks / this.ticksPerSecond))
        throw new DamagedLine(`${word.slice(0, 40)} is not a later time`);
      this.hasTime = true;
    } else if (/^[brs]/i.test(word)) {
      this.value = word.at(-1);
    } else if (word.length > 1 && /^[01xzuwlh-]/i.test(word)) {
      this.change(word[0]!, word.slice(1));
    } else {
      throw new DamagedLine(`${JSON.stringify(word.slice(0, 40))} is neither a time nor a change`);
    }
  }

  private change(value: string, identifier: string): void {
    const [channel, level] = [this.channelOf.get(identifier), LEVELS[value]];
    if (!this.hasTime) this.hasTime = this.decoder!.moveTo(0);
    if (channel !== undefined && level !== undefined) this.decoder!.set(channel, level);
  }

  private endCommand([keyword, ...words]: string[]): void {
    this.command = undefined;
    if (this.decoder) return;
    if (keyword === '$timescale') {
      const [, count, unit] = /^(\d+(?:\.\d+)?)([munpf]?s)$/i.exec(words.join('')) ?? [];
      if (!(Number(count) > 0)) throw new DamagedLine('$timescale is not a number and a unit, such as 1 ns');
      this.ticksPerSecond = 1000 ** UNITS.indexOf(unit!.toLowerCase()) / Number(count);
      this.hasTimescale = true;
    } else if (keyword === '$var') {
      const [type, width, identifier = '', ...name] = words;
      if (width !== '1' || type === 'real' || this.channelOf.has(identifier)) return;
      if (this.names.length === MAX_CHANNELS) throw new UserError(`has more than ${MAX_CHANNELS} channels`);
      this.channelOf.set(identifier, this.names.push(name.join(' ') || identifier) - 1);
    } else if (keyword === '$enddefinitions') {
      if (!this.hasTimescale) this.sink.guessed('it has no $timescale, so times are taken as nanoseconds');
      this.decoder = new LogicDecoder(this.names, this.sink, this.options);
    }
  }
}

export const vcd: ImportFormat = {
  name: 'vcd',
  guessedAs: 'VCD',
  canBeForced: true,
  recognises: (start) =>
    startLines(start)
      .slice(0, 100)
      .some((line) => /^\s*\$(date|version|timescale|scope|var|comment)(\s|$)/.test(line)),
  open: (sink, options, start) => new VcdImporter(sink, options, start),
};
