// Works out who sent each frame of a port, as the cheapest path through the readings of line-reading.ts (Viterbi).
import { FRAME_TYPES, isDefined, parseControl } from '../../src-shared/frame/control.ts';
import { type Direction, type FrameRecord, type Modulo, isIntact } from '../../src-shared/frame/record.ts';
import type { Annotations } from './annotations.ts';
import { type Clues, LineReading } from './line-reading.ts';
import { likelySnaDirection } from './sna-signs.ts';

/** One reading is kept for each state: bit 0 says that the last frame was a response, bit 1 that a poll is open. */
const STATES = 4;
/** Address, control, FCS and two flags. */
const BARE_FRAME_BYTES = 6;

/** The frame types that go one way only. 07 and 43 have a name for each way, and are left out. */
const ONLY_AS = new Map<string, Direction>(
  FRAME_TYPES.filter((type) => isDefined(type, 'command') !== isDefined(type, 'response'))
    .filter((type) => type !== 'RIM' && type !== 'RD')
    .map((type) => [type, isDefined(type, 'command') ? 'command' : 'response']),
);

const directionIn = (state: number): Direction => (state & 1 ? 'response' : 'command');
const newReadings = (): LineReading[] => Array.from({ length: STATES }, () => new LineReading());

export class DirectionFinder {
  private readings = newReadings();
  private nextReadings = newReadings();
  private readonly nextOrigin = new Uint8Array(STATES);
  private readonly nextHandsOver = new Uint8Array(STATES);
  private previous: FrameRecord | undefined;
  /** For each undecided frame: its number, and the state that each state came from, in two bits each. */
  private readonly frames: number[] = [];
  private readonly origins: number[] = [];

  constructor(private readonly annotations: Annotations) {
    this.readings[0]!.cost = 0;
  }

  /** Gives the frame its likeliest direction so far. */
  add(n: number, frame: FrameRecord, modulo: Modulo): void {
    this.origins.push(this.advance(frame, modulo));
    this.frames.push(n);
    this.annotations.setDirection(n, directionIn(this.bestState()));
  }

  /** Extends the readings by a frame, and returns where each came from. */
  advance(frame: FrameRecord, modulo: Modulo): number {
    const clues = cluesOf(frame, this.previous ?? frame, modulo);
    const { readings, nextReadings } = this;
    for (const reading of nextReadings) reading.cost = Infinity;
    for (let origin = 0; origin < STATES; origin++) {
      if (readings[origin]!.cost === Infinity) continue;
      if (frame.direction !== 'response') this.consider(origin, clues, 'command');
      if (frame.direction !== 'command') this.consider(origin, clues, 'response');
    }

    let origins = 0;
    for (let state = 0; state < STATES; state++) {
      const reading = nextReadings[state]!;
      if (reading.cost === Infinity) continue;
      const origin = this.nextOrigin[state]!;
      reading.extend(readings[origin]!, clues, directionIn(state), this.nextHandsOver[state] === 1);
      origins |= origin << (2 * state);
    }
    this.readings = nextReadings;
    this.nextReadings = readings;
    this.previous = frame;
    return origins;
  }

  /** Revises every undecided frame by what has come since, and leaves those up to `n` as they then are. */
  decideThrough(n: number): void {
    let state = this.bestState();
    for (let i = this.frames.length - 1; i >= 0; i--) {
      this.annotations.setDirection(this.frames[i]!, directionIn(state));
      state = (this.origins[i]! >> (2 * state)) & 3;
    }
    const decided = this.frames.findLastIndex((frame) => frame <= n) + 1;
    this.frames.splice(0, decided);
    this.origins.splice(0, decided);
  }

  private consider(origin: number, clues: Clues, direction: Direction): void {
    this.offer(origin, clues, direction, clues.handsOver);
    if (!clues.control) this.offer(origin, clues, direction, !clues.handsOver);
  }

  private offer(origin: number, clues: Clues, direction: Direction, handsOver: boolean): void {
    const earlier = this.readings[origin]!;
    const state = (direction === 'response' ? 1 : 0) | (earlier.isPolledAfter(direction, handsOver) ? 2 : 0);
    const cost = earlier.costWith(clues, direction, handsOver);
    if (cost >= this.nextReadings[state]!.cost) return;
    this.nextReadings[state]!.cost = cost;
    this.nextOrigin[state] = origin;
    this.nextHandsOver[state] = handsOver ? 1 : 0;
  }

  private bestState(): number {
    let best = 0;
    for (let state = 1; state < STATES; state++) {
      if (this.readings[state]!.finalCost < this.readings[best]!.finalCost) best = state;
    }
    return best;
  }
}

function cluesOf(frame: FrameRecord, previous: FrameRecord, modulo: Modulo): Clues {
  const { bytes } = frame;
  const seen = parseControl(bytes, modulo, 'response');
  const control = isIntact(frame) ? seen : undefined;
  const infoBytes = seen ? bytes.length - 1 - seen.size : 0;
  const gapUs = (Math.max(0, frame.timeUs - previous.timeUs) * BARE_FRAME_BYTES) / (BARE_FRAME_BYTES + infoBytes);
  return {
    control,
    address: bytes[0] ?? 0,
    modulo,
    handsOver: seen !== undefined && (seen.pf || seen.type === 'UP'),
    onlyAs: control?.format === 'U' ? ONLY_AS.get(control.type) : undefined,
    likelyAs: control?.format === 'I' ? likelySnaDirection(bytes, 1 + control.size) : undefined,
    gap: Math.log2(1 + gapUs),
    hasInfo: infoBytes > 0,
    repeatsLastFrame: bytes[0] === previous.bytes[0] && bytes[1] === previous.bytes[1],
  };
}
