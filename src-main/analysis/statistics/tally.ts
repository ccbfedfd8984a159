import { SHOWN_TYPES } from '../../../src-shared/decode/frame-fields.ts';
import type { Series, Traffic } from '../../../src-shared/decode/statistics.ts';
import { type End, PRIMARY, SECONDARY } from '../tracker/step.ts';
import { Histogram } from './histogram.ts';
import { MEASURES, type Steps, TimeSeries } from './time-series.ts';

/** What turns a port's counts into rates. */
export interface Basis {
  durationUs: number;
  knowsRate: boolean;
  isSimultaneous: boolean;
}

const COUNTERS = [
  'bytes',
  'badFcs',
  'damaged',
  'discarded',
  'retransmissions',
  'polls',
  'unansweredPolls',
  'goodputBytes',
] as const;

/** Nearly every frame is one of these, and is counted without a search. */
const RR_PLACE = SHOWN_TYPES.indexOf('RR');
const I_PLACE = SHOWN_TYPES.indexOf('I');

const rounded = (value: number): number => Number(value.toPrecision(6));
const share = (part: number, whole: number): number => (whole > 0 ? rounded(Math.min(1, part / whole)) : 0);

/** The counts of one station, or of what belongs to no station of a port. */
export class Tally {
  bytes = 0;
  badFcs = 0;
  damaged = 0;
  discarded = 0;
  retransmissions = 0;
  polls = 0;
  unansweredPolls = 0;
  goodputBytes = 0;
  private readonly pollCycle = new Histogram();
  private readonly response = new Histogram();
  private readonly series = new TimeSeries();
  private readonly frames = new Float64Array(2);
  private readonly lineUs = new Float64Array(2);
  private readonly byType = new Float64Array(SHOWN_TYPES.length);

  constructor(private readonly steps: Steps) {}

  /** One that is counted into, as opposed to a sum of others. */
  static counting(steps: Steps): Tally {
    const tally = new Tally(steps);
    steps.series.push(tally.series);
    return tally;
  }

  addFrame(end: End, type: string | undefined, timeUs: number, lineUs: number): void {
    const { steps } = this;
    this.frames[end]!++;
    if (type !== undefined)
      this.byType[type === 'RR' ? RR_PLACE : type === 'I' ? I_PLACE : SHOWN_TYPES.indexOf(type)]!++;
    let step = steps.indexOf(timeUs);
    if (lineUs === 0) return;
    this.lineUs[end]! += lineUs;
    // A frame is dated by its end, and may have begun some steps before.
    let roomUs = Math.max(0, timeUs - steps.startUs! - step * steps.stepUs);
    let leftUs = lineUs;
    for (; leftUs > roomUs && step > 0; roomUs = steps.stepUs) {
      this.series.add(step--, end, roomUs);
      leftUs -= roomUs;
    }
    this.series.add(step, end, leftUs);
  }

  addGoodput(timeUs: number, bytes: number): void {
    this.goodputBytes += bytes;
    this.series.add(this.steps.indexOf(timeUs), MEASURES.goodputBytes, bytes);
  }

  addError(timeUs: number, count = 1): void {
    this.series.add(this.steps.indexOf(timeUs), MEASURES.errors, count);
  }

  addAnswer(timeUs: number, responseUs: number): void {
    const step = this.steps.indexOf(timeUs);
    this.response.add(responseUs);
    this.series.add(step, MEASURES.responseUs, responseUs);
    this.series.add(step, MEASURES.answers, 1);
  }

  addPollCycle(cycleUs: number): void {
    this.pollCycle.add(cycleUs);
  }

  merge(other: Tally): void {
    for (const counter of COUNTERS) this[counter] += other[counter];
    for (const name of ['frames', 'lineUs', 'byType'] as const)
      other[name].forEach((value, i) => (this[name][i]! += value));
    this.pollCycle.merge(other.pollCycle);
    this.response.merge(other.response);
    this.series.merge(other.series);
  }

  report(basis: Basis): Traffic {
    const { bytes, badFcs, damaged, discarded, retransmissions, polls, unansweredPolls, goodputBytes, lineUs } = this;
    const [commands, responses] = [this.frames[PRIMARY]!, this.frames[SECONDARY]!];
    const frames = commands + responses;
    const byType = Object.fromEntries(
      SHOWN_TYPES.flatMap((type, i) => (this.byType[i] ? [[type, this.byType[i]]] : [])),
    );
    const hasDuration = basis.durationUs > 0;
    return {
      ...{ frames, commands, responses, byType, bytes, badFcs, damaged },
      errorRate: share(damaged + discarded, frames + discarded),
      retransmissions,
      retransmissionRate: share(retransmissions, byType.I ?? 0),
      ...{ polls, unansweredPolls, goodputBytes },
      goodputBps: hasDuration ? rounded((goodputBytes * 8e6) / basis.durationUs) : undefined,
      utilisation:
        hasDuration && basis.knowsRate
          ? utilisation(lineUs[PRIMARY]!, lineUs[SECONDARY]!, basis.durationUs, basis)
          : undefined,
      pollCycleMs: this.pollCycle.distribution(),
      responseMs: this.response.distribution(),
      series: this.reportSeries(basis),
    };
  }

  private reportSeries(basis: Basis): Series {
    const { series } = this;
    const { count, stepUs } = this.steps;
    const each = <T>(value: (step: number) => T): T[] => Array.from({ length: count }, (_, step) => value(step));
    return {
      utilisation: basis.knowsRate
        ? each((step) => utilisation(series.get(step, PRIMARY), series.get(step, SECONDARY), stepUs, basis))
        : undefined,
      goodputBps: each((step) => (series.get(step, MEASURES.goodputBytes) * 8e6) / stepUs),
      errors: each((step) => series.get(step, MEASURES.errors)),
      responseMs: each((step) => {
        const answers = series.get(step, MEASURES.answers);
        return answers === 0 ? null : Math.round(series.get(step, MEASURES.responseUs) / answers) / 1000;
      }),
    };
  }
}

/** For an analysis whose statistics nobody will read. */
export class UnreadTally extends Tally {
  override addFrame(): void {}
  override addGoodput(): void {}
  override addAnswer(): void {}
  override addPollCycle(): void {}
}

function utilisation(primaryUs: number, secondaryUs: number, durationUs: number, { isSimultaneous }: Basis): number {
  const busyUs = isSimultaneous ? Math.max(primaryUs, secondaryUs) : primaryUs + secondaryUs;
  return Math.round(Math.min(1, busyUs / durationUs) * 1e6) / 1e6;
}
