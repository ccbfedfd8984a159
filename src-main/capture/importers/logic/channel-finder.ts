// Decides which channels carry the line.
import { sameBytes } from '../../../../src-shared/base/bytes.ts';
import { UserError } from '../../../../src-shared/base/user-error.ts';
import { NO_CLOCK } from '../../../../src-shared/frame/reading.ts';
import { guessBitLengths } from '../../../line/clock/bit-length.ts';
import { shapeOf } from '../../../line/clock/probed-clock.ts';
import { type Trial, survey } from '../../../line/clock/survey.ts';
import { bestOf } from '../../../line/coding-trial.ts';
import type { ImportOptions } from '../importer.ts';
import { type Channel, describeActivity, findChannel, listed, nameOf, rateOf } from './channels.ts';

const DIRECTIONS = 2;
/** Two flags, and something between them. */
const LEAST_DATA_EDGES = 6;
/** A clock has two edges a bit, and data has one at most. */
const LEAST_CLOCK_RATIO = 1.5;
const SAME_FRAME_BITS = 8;

export class ChannelFinder {
  readonly chosen: Trial[] = [];
  /** Channels that only repeat the frames of a chosen one, such as the other wire of a balanced pair. */
  readonly mirrors: Channel[] = [];
  private readonly data: Channel[] | undefined;
  private readonly clocks: (Channel | undefined)[] | undefined;

  constructor(
    private readonly channels: readonly Channel[],
    private readonly options: ImportOptions,
  ) {
    const { data, clock } = options;
    this.data = data?.length ? [...new Set(data.map((name) => findChannel(channels, name, '--data')))] : undefined;
    this.clocks = clock?.length
      ? clock.map((name) => (name === NO_CLOCK ? undefined : findChannel(channels, name, '--clock')))
      : undefined;
    if ((this.data?.length ?? 0) > DIRECTIONS)
      throw new UserError('can be read one line at a time: give --data once or twice');
  }

  /** Looks at the edges that the channels hold now, and returns the data channels that were not known before. */
  *find(times: readonly number[], isEnd: boolean): Generator<void, Trial[]> {
    if (this.chosen.length === DIRECTIONS) return [];
    const { encoding, rateBps, fcs } = this.options;
    const trials: Trial[] = [];
    for (const data of this.candidates()) {
      const trial = yield* survey(data, { times, isEnd, encoding, rateBps, ...this.clocksFor(data) });
      if (trial) trials.push(trial);
    }
    const isNamed = this.data !== undefined;
    let found = trials.filter(({ score }) => score.isProof || (isNamed && score.isFramed));
    if (found.length + this.chosen.length === 0 && (isEnd || fcs === false)) {
      found = [bestOf(trials) ?? []].flat().filter(({ score }) => score.isFramed && score.whole > 1);
    }
    if (!isNamed) found = yield* this.withoutMirrors(found, times, isEnd);
    if (found.length + this.chosen.length > DIRECTIONS) {
      const names = listed([...this.chosen, ...found].map(({ data }) => nameOf(data)));
      throw new UserError(`has frames on channels ${names}. Name one, or the two directions of one line, with --data.`);
    }
    this.chosen.push(...found);
    return found;
  }

  /** Why nothing was found, and what to try. */
  failure(): UserError {
    const { rateBps, encoding } = this.options;
    const busiest = this.candidates().sort((a, b) => b.count - a.count)[0];
    const measured = rateBps && busiest && guessBitLengths(busiest)[0];
    const given = [this.data && '--data', this.clocks && '--clock', rateBps && '--rate', encoding && '--encoding'];
    const advice = given.some(Boolean)
      ? `Check ${given.filter(Boolean).join(' and ')}, or let zscope find them`
      : 'Sample at four times the bit rate or more, and name the channels with --data and --clock or give --rate';
    const suggestion = measured ? ` The pulses on ${busiest.name} suggest ${rateOf(measured)} bit/s.` : '';
    return new UserError(`shows no frame. ${describeActivity(this.channels)}. ${advice}.${suggestion}`);
  }

  private candidates(): Channel[] {
    const taken = [...this.chosen.flatMap(({ data, timing }) => [data, timing.clock]), ...this.mirrors];
    const free = (this.data ?? this.channels).filter(
      (channel) => channel.count >= LEAST_DATA_EDGES && !taken.includes(channel),
    );
    return this.data ? free : free.filter((channel) => !this.clocks?.includes(channel) && !shapeOf(channel).isRegular);
  }

  private clocksFor(data: Channel): { clocks: Channel[]; mayRecover: boolean } {
    if (!this.clocks) {
      const clocks = this.channels.filter((clock) => clock.count >= LEAST_CLOCK_RATIO * data.count);
      return { clocks, mayRecover: true };
    }
    const own = this.clocks.length === this.data?.length ? [this.clocks[this.data.indexOf(data)]] : this.clocks;
    return { clocks: own.filter((clock) => clock !== undefined), mayRecover: own.includes(undefined) };
  }

  private *withoutMirrors(found: Trial[], times: readonly number[], isEnd: boolean): Generator<void, Trial[]> {
    const kept: Trial[] = [];
    const known: Trial[] = [];
    for (const { data, timing, coding } of found.length > 0 ? this.chosen : []) {
      const terms = { times, isEnd, clocks: timing.clock ? [timing.clock] : [], mayRecover: !timing.clock };
      known.push(...[(yield* survey(data, { ...terms, encoding: coding.encoding })) ?? []].flat());
    }
    // On a two-wire line, the receiver hears all that the transmitter sends, and the answers too.
    const byFrames = found.toSorted(
      (a, b) => b.score.good - a.score.good || Number(a.coding.inverted) - Number(b.coding.inverted),
    );
    for (const trial of byFrames) {
      if ([...known, ...kept].some((other) => repeats(trial, other))) this.mirrors.push(trial.data as Channel);
      else kept.push(trial);
    }
    return found.filter((trial) => kept.includes(trial));
  }
}

function repeats({ frames, timing }: Trial, original: Trial): boolean {
  const margin = SAME_FRAME_BITS * timing.bitSeconds;
  const comparable = frames.filter(({ time }) => time <= (original.frames.at(-1)?.time ?? -Infinity) + margin);
  const same = comparable.filter(({ bytes, time }) =>
    original.frames.some((other) => Math.abs(other.time - time) < margin && sameBytes(other.bytes, bytes)),
  );
  return same.length > 0.8 * comparable.length;
}
