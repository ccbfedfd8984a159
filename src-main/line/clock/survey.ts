// Finds how to read a data channel by trying each clock, edge, rate and coding, and counting the frames that check.
import type { LineEncoding, LineFrame } from '../../../src-shared/frame/record.ts';
import { type Coding, FrameScore, bestOf, codingsToTry } from '../coding-trial.ts';
import { guessBitLengths, trueBitLength } from './bit-length.ts';
import type { EdgeLog } from './edges.ts';
import { type BitClock, LevelReceiver } from './level-receiver.ts';
import { type ClockShape, ProbedClock, phaseOf, shapeOf } from './probed-clock.ts';
import { AGILITIES, type Agility, RecoveredClock } from './recovered-clock.ts';

const MOST_CLOCKS_TRIED = 3;
const KEPT_FRAMES = 64;

export type Timing =
  | { clock: EdgeLog; shape: ClockShape; sampleLevel: number; bitSeconds: number }
  | { clock?: undefined; agility: Agility; bitSeconds: number };

export interface Trial {
  data: EdgeLog;
  timing: Timing;
  coding: Coding;
  score: FrameScore;
  /** The first good ones. */
  frames: { bytes: Uint8Array; time: number }[];
}

export interface SurveyTerms {
  /** The logs are read from the first of these times to the last, with a pause at each. */
  times: readonly number[];
  isEnd: boolean;
  clocks: readonly EdgeLog[];
  mayRecover: boolean;
  encoding?: LineEncoding;
  rateBps?: number;
}

export function startClock(
  { data, timing, coding }: Pick<Trial, 'data' | 'timing' | 'coding'>,
  start: number,
  onFrame: (frame: LineFrame, time: number) => void,
): { clock: BitClock; receiver: LevelReceiver } {
  const receiver = new LevelReceiver(coding, onFrame);
  const clock = timing.clock
    ? new ProbedClock(data, timing.clock, timing.shape, timing.sampleLevel, receiver)
    : new RecoveredClock(data, start, timing.bitSeconds, timing.agility, receiver);
  return { clock, receiver };
}

/** Pauses often. The result may be poor: see its score. */
export function* survey(data: EdgeLog, terms: SurveyTerms): Generator<void, Trial | undefined> {
  const trials: Trial[] = [];
  const isFlawless = (): boolean => trials.some(({ score }) => score.good > 0 && score.whole + score.broken === 0);
  function* tryCodings(timing: Timing): Generator<void> {
    for (const coding of codingsToTry(terms.encoding)) trials.push(yield* run(data, timing, coding, terms));
  }

  const clocks = terms.clocks.map((clock) => ({ clock, phase: phaseOf(data, clock) }));
  for (const { clock, phase } of clocks
    .sort((a, b) => Math.abs(b.phase) - Math.abs(a.phase))
    .slice(0, MOST_CLOCKS_TRIED)) {
    const shape = shapeOf(clock);
    if (!(shape.bitSeconds > 0)) continue;
    for (const sampleLevel of phase > 0 ? [0, 1] : [1, 0]) {
      yield* tryCodings({ clock, shape, sampleLevel, bitSeconds: shape.bitSeconds });
    }
  }
  if (!terms.mayRecover || isFlawless()) return bestOf(trials);

  const clocked = trials.splice(0);
  for (const bitSeconds of terms.rateBps ? [trueBitLength(data, 1 / terms.rateBps)] : guessBitLengths(data)) {
    yield* tryCodings({ agility: AGILITIES[0]!, bitSeconds });
  }
  // Where nothing checks yet, the likeliest rate gets the other chances.
  const best = bestOf(trials);
  for (const agility of best && !isFlawless() ? AGILITIES.slice(1) : []) {
    const timing = { agility, bitSeconds: best!.timing.bitSeconds };
    if (best!.score.isProof) trials.push(yield* run(data, timing, best!.coding, terms));
    else yield* tryCodings(timing);
  }
  return bestOf([...clocked, ...trials]);
}

function* run(data: EdgeLog, timing: Timing, coding: Coding, { times, isEnd }: SurveyTerms): Generator<void, Trial> {
  const trial: Trial = { data, timing, coding, score: new FrameScore(), frames: [] };
  const { clock } = startClock(trial, times[0]!, (frame, time) => {
    trial.score.add(frame);
    if (frame.fcs === 'good' && trial.frames.length < KEPT_FRAMES) trial.frames.push({ bytes: frame.bytes, time });
  });
  for (const time of times) yield clock.readUntil(time);
  if (isEnd) clock.finish(times.at(-1)!);
  return trial;
}
