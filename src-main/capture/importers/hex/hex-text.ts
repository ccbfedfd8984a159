// Hex as people paste it. The first lines are held back to learn how the log is written; then each line goes through
// log-line (what is on it), row-judge (is that a frame), row-joiner (does it continue one) and flag-splitter.
import { counted } from '../../../../src-shared/base/text.ts';
import { UserError } from '../../../../src-shared/base/user-error.ts';
import type { FrameRecord, LineFrame } from '../../../../src-shared/frame/record.ts';
import { endsAsFrame, isBareFrame, looksLikeCabinetFrame } from '../frame-signs.ts';
import { type ImportFormat, type ImportOptions, ONLY_PORT, type ReportingSink, type Steps } from '../importer.ts';
import { LineImporter, startLines } from '../text-lines.ts';
import { FlagSplitter } from './flag-splitter.ts';
import { type LogFraming, guessFraming, senderKey } from './framing-guess.ts';
import { type LogLine, parseLogLine } from './log-line.ts';
import { type Chunk, RowJoiner } from './row-joiner.ts';
import { RowJudge } from './row-judge.ts';
import { Timeline } from './timestamps.ts';

/** The lesson ends after this many lines with hex on them, or this much text. */
const SAMPLE_ROWS = 1000;
const SAMPLE_CHARACTERS = 1024 * 1024;
const MAX_SENDERS = 64;
const LINES_PER_STEP = 100;

class HexTextImporter extends LineImporter {
  private sample: LogLine[] = [];
  private sampledRows = 0;
  private sampledCharacters = 0;
  private joiner: RowJoiner | undefined;
  private readonly splitters = new Map<string, FlagSplitter>();
  private readonly timeline: Timeline;
  private frames = 0;
  private skipped = 0;
  private lastSkipped = 0;

  constructor(
    private readonly sink: ReportingSink,
    private readonly options: ImportOptions,
    start: Uint8Array,
  ) {
    super(start);
    this.timeline = new Timeline((what) => sink.guessed(what));
  }

  protected readLine(text: string): Steps | void {
    for (const line of parseLogLine(text, this.line)) {
      if (this.joiner) this.joiner.add(line);
      else this.sample.push(line);
      if (line.row) this.sampledRows++;
    }
    this.sampledCharacters += text.length + 16;
    if (!this.joiner && (this.sampledRows >= SAMPLE_ROWS || this.sampledCharacters >= SAMPLE_CHARACTERS))
      return this.learn(false);
  }

  *flush(): Steps {
    if (!this.joiner) yield* this.learn(false);
    this.joiner?.flushIfComplete();
  }

  protected *finish(): Steps {
    if (!this.joiner) yield* this.learn(true);
    this.joiner!.end();
    const splitters = [...this.splitters.values()];
    for (const splitter of splitters) splitter.end();
    const strayBytes = splitters.reduce((total, splitter) => total + splitter.strayBytes, 0);
    if (strayBytes > 0) this.sink.guessed(`skipped ${counted(strayBytes, 'byte')} before the first flag`);
    if (splitters.some(({ midFrame }) => midFrame)) {
      throw new UserError('is cut short: its last frame has no closing flag, and is left out');
    }
    if (this.frames > 0) return;
    throw new UserError(
      `holds no frame that zscope recognises: it is text, and ${counted(this.skipped, 'line was', 'lines were')} skipped ` +
        '(--show-skipped). If it is hex or bits all the same, add --from text or --from bits.',
    );
  }

  private *learn(isLastChance: boolean): Steps {
    const { sample } = this;
    const isForced = this.options.from !== undefined;
    const judge = new RowJudge(sample, isForced);
    const chunks: Chunk[] = [];
    const rehearsal = new RowJoiner(
      sample,
      judge,
      (chunk) => chunks.push(chunk),
      () => undefined,
    );
    yield* addAll(rehearsal, sample);
    rehearsal.end();
    const framing = guessFraming(chunks.filter(({ doubtful }) => !doubtful || judge.isTypical(doubtful)));
    yield;

    const believed = chunks.filter(({ doubtful }) => !doubtful).map(({ bytes }) => bytes);
    if (believed.length === 0 && !framing.isStream && !isLastChance) {
      // A long preamble, or a live log that has shown no frame yet, teaches nothing.
      for (const line of sample.splice(0)) if (!line.isFurniture) this.skip(line);
      this.sampledRows = this.sampledCharacters = 0;
      return;
    }
    if (!isForced && !framing.hasFlags && looksRandom(believed)) {
      throw new UserError(
        'holds hex that does not look like SDLC: no FCS checks, and nearly every line has another address. ' +
          'To read each line as a frame all the same, add --from text.',
      );
    }
    if (framing.hasFlags) this.sink.guessed(framing.hasEscapes ? 'with flags and escapes' : 'with flags');
    else if (framing.hasEscapes) this.sink.guessed('with escapes');
    this.joiner = new RowJoiner(
      sample,
      judge,
      (chunk) => this.split(chunk, framing, judge),
      (line) => this.skip(line),
    );
    this.sample = [];
    yield* addAll(this.joiner, sample);
  }

  private split(chunk: Chunk, framing: LogFraming, judge: RowJudge): void {
    const key = senderKey(chunk);
    let splitter = this.splitters.get(key);
    const { doubtful } = chunk;
    if (doubtful && !((framing.isStream || splitter?.midFrame) && judge.isTypical(doubtful)))
      return this.skip(doubtful);
    if (!splitter) {
      if (this.splitters.size === MAX_SENDERS) throw new UserError(`names more than ${MAX_SENDERS} senders`);
      this.splitters.set(key, (splitter = new FlagSplitter(framing, (frame, from) => this.deliver(frame, from))));
    }
    splitter.push(chunk);
  }

  private deliver(frame: LineFrame, { stamp, sender }: Chunk): void {
    const record: FrameRecord = { kind: 'frame', timeUs: this.timeline.timeUs(stamp), port: ONLY_PORT, ...frame };
    if (sender?.direction) record.direction = sender.direction;
    this.frames++;
    this.sink.writeUnchecked(record, sender?.side);
  }

  private skip({ line, text }: LogLine): void {
    if (line === this.lastSkipped) return;
    this.lastSkipped = line;
    this.skipped++;
    this.sink.skippedLine(line, text);
  }
}

function* addAll(joiner: RowJoiner, lines: readonly LogLine[]): Steps {
  for (const [i, line] of lines.entries()) {
    joiner.add(line);
    if (i % LINES_PER_STEP === 0) yield;
  }
}

/** As a list of checksums or keys does. */
function looksRandom(frames: readonly Uint8Array[]): boolean {
  const addresses = new Set(frames.map((bytes) => bytes[0])).size;
  const telling = frames.filter((bytes) => endsAsFrame(bytes) || isBareFrame(bytes) || looksLikeCabinetFrame(bytes));
  return frames.length >= 3 && addresses > Math.min(0.75 * frames.length, 100) && telling.length <= frames.length / 20;
}

export const hexText: ImportFormat = {
  name: 'text',
  guessedAs: 'hex text',
  canBeForced: true,
  recognises: (start) => startLines(start).length > 0,
  open: (sink, options, start) => new HexTextImporter(sink, options, start),
};
