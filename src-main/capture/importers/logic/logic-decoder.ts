// The level changes of every channel to frames, whatever file they came from.
//
// Edges collect in a window. When it is full, the channels that are not understood yet are surveyed over all of it,
// and its older half is decoded and forgotten. So a station that first speaks hours into a recording is still found.
import { UserError } from '../../../../src-shared/base/user-error.ts';
import { NO_CLOCK } from '../../../../src-shared/frame/reading.ts';
import type { FrameRecord } from '../../../../src-shared/frame/record.ts';
import { type Trial, startClock } from '../../../line/clock/survey.ts';
import { ENDS_INSIDE_FRAME, lineRecord } from '../bits/line-record.ts';
import { type ImportOptions, ONLY_PORT, type ReportingSink, type Steps } from '../importer.ts';
import { ChannelFinder } from './channel-finder.ts';
import { Channel, MAX_CHANNELS, describeTrial, listed, nameOf, rateOf, titleOf } from './channels.ts';

/** Decoding this many edges takes about a millisecond. */
const STEP_EDGES = 16_384;
const WINDOW_STEPS = 32;
/** Times stay whole microseconds up to here. */
const LATEST_SECONDS = Number.MAX_SAFE_INTEGER / 2e6;

export class LogicDecoder {
  /** The date that times count from, where the file has one. */
  originUs = 0;
  private readonly channels: Channel[];
  private readonly finder: ChannelFinder;
  private readonly readers: ReturnType<typeof startClock>[] = [];
  /** The start of the window, and the time after each step's worth of edges. */
  private times: number[] = [];
  private edges = 0;
  private now = -Infinity;
  private frames: { record: FrameRecord; name: string }[] = [];
  private hasEnded = false;

  constructor(
    names: readonly string[],
    private readonly sink: ReportingSink,
    private readonly options: ImportOptions,
  ) {
    if (names.length === 0) throw new UserError('has no digital channel');
    if (names.length > MAX_CHANNELS) throw new UserError(`has more than ${MAX_CHANNELS} channels`);
    this.channels = names.map((name, i) => new Channel(names.indexOf(name) === i ? name : `${name}#${i}`));
    this.finder = new ChannelFinder(this.channels, options);
    sink.used({}, this.channels.map(nameOf));
  }

  /** When it is, run `decode` before long. */
  get isFull(): boolean {
    return this.times.length > WINDOW_STEPS;
  }

  /** The levels that follow hold from this time, in seconds. False if it goes back or is no time at all. */
  moveTo(time: number): boolean {
    if (!(time >= this.now && Math.abs(time) < LATEST_SECONDS)) return false;
    if (this.times.length === 0) this.times.push(time);
    this.now = time;
    return true;
  }

  set(index: number, level: number): void {
    const channel = this.channels[index]!;
    if (channel.level === level) return;
    if (channel.level === undefined) {
      channel.firstLevel = level;
    } else {
      channel.add(this.now);
      if (++this.edges % STEP_EDGES === 0) this.times.push(this.now);
    }
    channel.level = level;
  }

  *decode(): Steps {
    yield* this.findChannels(false);
    const older = this.times.splice(0, this.times.length - WINDOW_STEPS / 2);
    for (const time of [...older, this.times[0]!]) yield this.readUntil(time);
    for (const channel of this.channels) channel.forgetThrough(this.times[0]!);
  }

  /** Decodes all that is left. `isWhole` is false if the file broke off, which is then the thing to report. */
  *end(isWhole = true): Steps {
    if (this.hasEnded) return;
    this.hasEnded = true;
    if (this.times.length === 0) this.moveTo(0);
    this.times.push(this.now);
    yield* this.findChannels(true);
    for (const time of this.times) yield this.readUntil(time);
    for (const { clock } of this.readers) clock.finish(this.now);
    this.deliver();
    if (!isWhole) return;
    if (this.edges > 0 && this.times[0] === this.now)
      throw new UserError('has the same time on every change. Export it again with a sample rate.');
    if (this.readers.length === 0) throw this.finder.failure();
    if (this.readers.some(({ receiver }) => receiver.midFrame)) this.sink.guessed(ENDS_INSIDE_FRAME);
    const used = [...this.finder.mirrors, ...this.finder.chosen.flatMap(({ data, timing }) => [data, timing.clock])];
    const unused = this.channels.filter((channel) => channel.end > 0 && !used.includes(channel));
    if (unused.length > 0 && !this.options.data) this.sink.guessed(`channels not read: ${listed(unused.map(nameOf))}`);
  }

  private *findChannels(isEnd: boolean): Steps {
    const found = yield* this.finder.find(this.times, isEnd);
    const { sink } = this;
    const { chosen, mirrors } = this.finder;
    for (const trial of found) this.startReading(trial);
    for (const mirror of mirrors) sink.guessed(`${titleOf(mirror)} only repeats frames, and is left out`);
    if (found.length === 0) return;
    const rateBps = rateOf(chosen[0]!.timing.bitSeconds);
    sink.used({
      fcs: this.options.fcs ?? true,
      encoding: chosen[0]!.coding.encoding,
      rateBps,
      data: chosen.map(({ data }) => nameOf(data)),
      clock: chosen.map(({ timing }) => (timing.clock ? nameOf(timing.clock) : NO_CLOCK)),
    });
    const timeUs = this.originUs + Math.round(this.times[0]! * 1e6);
    if (found.length === chosen.length) sink.write({ kind: 'port', timeUs, port: ONLY_PORT, rateBps });
  }

  private startReading(trial: Trial): void {
    const name = titleOf(trial.data);
    this.sink.guessed(describeTrial(trial));
    this.readers.push(
      startClock(trial, this.times[0]!, (frame, time) => {
        this.frames.push({ record: lineRecord(frame, this.originUs + Math.round(time * 1e6), this.options.fcs), name });
      }),
    );
  }

  private readUntil(time: number): void {
    for (const { clock } of this.readers) clock.readUntil(time);
    this.deliver();
  }

  /** One channel alone may carry both directions, so it is not a side. */
  private deliver(): void {
    const frames = this.frames.sort((a, b) => a.record.timeUs - b.record.timeUs);
    this.frames = [];
    for (const { record, name } of frames) this.sink.write(record, this.readers.length > 1 ? `on ${name}` : undefined);
  }
}

/** `153.6 kHz`, as sigrok writes it. NaN if it is no rate. */
export function parseSampleRate(text: string): number {
  const [, number, prefix] = /^\s*(\d+(?:[.,]\d+)?)\s*([kmg]?)(?:hz)?[\s,;]*$/i.exec(text) ?? [];
  return Number(number?.replace(',', '.')) * 1000 ** ['', 'k', 'm', 'g'].indexOf(prefix?.toLowerCase() ?? '') || NaN;
}
