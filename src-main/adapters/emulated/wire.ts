// One direction of a cable: bits from its senders reach its receivers as line time passes.
import type { CancelTimer } from '../../../src-shared/base/clock.ts';
import type { LineBits } from '../../line/bit-encoder.ts';
import type { LineTime } from './line-time.ts';

/** Receivers hear of a long frame this often, so that a reply timer can wait for its end. */
const SLICE_MS = 10;
/** The mark that follows the last sender, long enough to abort a frame whose closing flag was hit. */
const REST = Uint8Array.of(0xff, 0xff);
const REST_BITS = REST.length * 8;
/** No two senders start at quite the same moment, so the first one's flag gets through and a collision shows. */
const HEAD_START_BITS = 8;

export interface Sender {
  frameLeft(timeMs: number): void;
  burstLeft(): void;
}

/** A stretch of line levels. */
export interface Slice {
  levels: Uint8Array;
  startBit: number;
  endBit: number;
  /** When the last bit ended. */
  endMs: number;
  bitMs: number;
}

export interface Receiver {
  hear(slice: Slice): void;
}

interface Burst extends LineBits {
  sender?: Sender;
  /** Where on the wire it starts. */
  startBit: number;
  framesGone: number;
}

/** Where on the wire the burst's next frame ends, or else the burst. */
function nextEnd({ startBit, frameEnds, framesGone, bitCount }: Burst): number {
  return startBit + (frameEnds[framesGone] ?? bitCount);
}

export class Wire {
  readonly receivers = new Set<Receiver>();
  private bursts: Burst[] = [];
  /** The bit clock starts with the first burst after a rest, at its sender's rate. Positions count from there. */
  private originMs = 0;
  private bitMs = 0;
  private position = 0;
  private restEndBit = 0;
  private earliestStartBit = 0;
  private cancelSlice?: CancelTimer;

  constructor(
    private readonly time: LineTime,
    private readonly garble: (bitCount: number) => Uint8Array,
  ) {}

  send(sender: Sender, { levels, bitCount, frameEnds }: LineBits, rateBps: number): void {
    if (this.position >= this.restEndBit) {
      this.originMs = this.time.nowMs();
      this.bitMs = 1000 / rateBps;
      this.position = this.restEndBit = this.earliestStartBit = 0;
    }
    const startBit = Math.max(this.earliestStartBit, this.bitNow());
    this.earliestStartBit = startBit + HEAD_START_BITS;
    this.bursts.push({ levels, bitCount, frameEnds, sender, startBit, framesGone: 0 });
    this.scheduleSlice();
  }

  /** Stops a sender where it is, short of its next frame's end, and tells it nothing more. */
  cut(sender: Sender): void {
    const burst = this.bursts.find((candidate) => candidate.sender === sender);
    if (!burst) return;
    const cutBit = Math.max(this.position, Math.min(this.bitNow(), nextEnd(burst) - 1));
    Object.assign(burst, { sender: undefined, frameEnds: [], bitCount: cutBit - burst.startBit });
    if (cutBit <= Math.max(this.position, burst.startBit)) this.bursts.splice(this.bursts.indexOf(burst), 1);
    this.restEndBit = this.earliestStartBit = cutBit + REST_BITS;
    this.scheduleSlice();
  }

  private bitNow(): number {
    return Math.round((this.time.nowMs() - this.originMs) / this.bitMs);
  }

  /** A slice ends wherever a burst starts or ends or a frame ends, so the same senders drive all of it. */
  private scheduleSlice(): void {
    this.cancelSlice?.();
    let endBit = this.position + Math.max(8, Math.floor(SLICE_MS / this.bitMs));
    for (const burst of this.bursts) {
      endBit = Math.min(endBit, burst.startBit > this.position ? burst.startBit : nextEnd(burst));
      this.restEndBit = Math.max(this.restEndBit, burst.startBit + burst.bitCount + REST_BITS);
    }
    endBit = Math.min(endBit, this.restEndBit);
    if (this.position < this.restEndBit) {
      this.cancelSlice = this.time.at(this.originMs + endBit * this.bitMs, () => this.carry(endBit));
    }
  }

  private carry(endBit: number): void {
    this.cancelSlice = undefined;
    const driving = this.bursts.filter((burst) => burst.startBit <= this.position);
    const slice = this.sliceUpTo(endBit, driving);
    const endsFrame = ({ startBit, frameEnds, framesGone }: Burst): boolean =>
      framesGone < frameEnds.length && startBit + frameEnds[framesGone]! === endBit;
    const framed = driving.filter(endsFrame);
    const ended = driving.filter((burst) => burst.startBit + burst.bitCount === endBit);
    for (const burst of framed) burst.framesGone++;
    if (ended.length > 0) this.bursts = this.bursts.filter((burst) => !ended.includes(burst));
    this.position = endBit;
    // One bit of mark comes between bursts, because an NRZI sender counts on starting from it.
    this.earliestStartBit = Math.max(this.earliestStartBit, endBit + 1);
    this.scheduleSlice();

    // The wire is in order again before anyone is told, because they may send or close at once.
    for (const { sender } of framed) sender?.frameLeft(slice.endMs);
    for (const { sender } of ended) sender?.burstLeft();
    for (const receiver of this.receivers) receiver.hear(slice);
  }

  private sliceUpTo(wireEndBit: number, driving: readonly Burst[]): Slice {
    const { bitMs, position } = this;
    const bitCount = wireEndBit - position;
    const endMs = this.originMs + wireEndBit * bitMs;
    const [first, second] = driving;
    if (!first) return { levels: REST, startBit: 0, endBit: Math.min(bitCount, REST_BITS), endMs, bitMs };
    if (second) return { levels: this.garble(bitCount), startBit: 0, endBit: bitCount, endMs, bitMs };
    const startBit = position - first.startBit;
    return { levels: first.levels, startBit, endBit: startBit + bitCount, endMs, bitMs };
  }
}
