// Sends one TEST frame at a time, and judges what comes back.
import { sameBytes } from '../../../src-shared/base/bytes.ts';
import { hexByte } from '../../../src-shared/base/hex.ts';
import { counted } from '../../../src-shared/base/text.ts';
import { encodeFrame, parseControl } from '../../../src-shared/frame/control.ts';
import { appendFcs, computeFcs } from '../../../src-shared/frame/fcs.ts';
import { isIntact } from '../../../src-shared/frame/record.ts';
import { describeFrame, loneFrame } from '../../../src-shared/tester/lone-frame.ts';
import type { BertOptions } from '../../../src-shared/tester/tools.ts';
import { NO_STATION_ADDRESS } from '../echo-probe.ts';
import type { TestFrame, TestLine } from '../test-line.ts';
import { ToolProblem } from '../tool-run.ts';
import type { Fate } from './tally.ts';

/** An error can cut a frame in pieces. The rest is over once the line has been silent for a frame's time and this. */
const SETTLE_MS = 20;
const MOST_FRAMES_IN_ONE_TRIP = 64;
const LOST_FRAMES_REMEMBERED = 16;
/** A damaged frame with more wrong bits than this has slipped, and comparing it means nothing. */
const SLIPPED_SHARE = 0.1;

interface Trip {
  bytes: Uint8Array;
  startMs: number;
}

function differingBits(a: Uint8Array, b: Uint8Array): number {
  let count = 8 * Math.abs(a.length - b.length);
  for (let i = 0; i < Math.min(a.length, b.length); i++) for (let x = a[i]! ^ b[i]!; x; x &= x - 1) count++;
  return count;
}

function wrongBitsOfDamaged(frame: TestFrame, sent: Uint8Array): number {
  if (frame.damage || frame.bytes.length !== sent.length) return 1;
  const count = differingBits(appendFcs(frame.bytes, frame.receivedFcs ?? computeFcs(sent)), appendFcs(sent));
  return count > SLIPPED_SHARE * 8 * sent.length ? 1 : Math.max(1, count);
}

export class RoundTrips {
  private readonly lost: Trip[] = [];
  private lastGood: Uint8Array | undefined;

  constructor(
    private readonly line: TestLine,
    private readonly target: BertOptions['target'],
    private readonly t1Ms: number,
  ) {}

  /** Round a loop the frame is for no station and is no poll, so that a live line would ignore it. */
  async make(info: Uint8Array, onLate?: (roundTripMs: number) => void): Promise<Fate> {
    const { line, target } = this;
    const address = target === 'loopback' ? NO_STATION_ADDRESS : target;
    const bytes = encodeFrame({ address, type: 'TEST', pf: target !== 'loopback', info });
    const trip = { bytes, startMs: line.clock.nowMs() };
    await line.send([{ bytes }]);
    // Some adapters tell of a frame only once all of it has come.
    let dueMs = line.clock.nowMs() + this.t1Ms + line.frameMs(bytes.length);
    let fate: Fate = { kind: 'lost' };
    for (let count = 0; count < MOST_FRAMES_IN_ONE_TRIP; count++) {
      const frame = await line.next(dueMs - line.clock.nowMs());
      if (!frame) break;
      const whole = isIntact(frame) ? this.judge(frame, trip, onLate) : undefined;
      if (whole) return whole;
      if (isIntact(frame)) continue;
      if (fate.kind === 'lost') fate = { kind: 'damaged', wrongBits: wrongBitsOfDamaged(frame, bytes) };
      const isAllThere = frame.bytes.length >= bytes.length;
      dueMs = line.clock.nowMs() + SETTLE_MS + (isAllThere ? 0 : line.frameMs(bytes.length));
    }
    if (fate.kind === 'lost' && onLate && this.lost.push(trip) > LOST_FRAMES_REMEMBERED) this.lost.shift();
    return fate;
  }

  /** Undefined for a frame that is not this trip's. */
  private judge(frame: TestFrame, { bytes, startMs }: Trip, onLate?: (ms: number) => void): Fate | undefined {
    if (sameBytes(frame.bytes, bytes)) {
      this.lastGood = bytes;
      return { kind: 'good', roundTripMs: Math.max(0, frame.timeMs - startMs) };
    }
    const late = this.lost.findIndex((trip) => sameBytes(trip.bytes, frame.bytes));
    if (late >= 0) return void onLate?.(frame.timeMs - this.lost.splice(late, 1)[0]!.startMs);
    const isRepeat = this.lastGood !== undefined && sameBytes(frame.bytes, this.lastGood);
    if (isRepeat || frame.bytes[0] !== bytes[0]) return undefined;
    if (this.target !== 'loopback') this.refuseOtherAnswer(frame, bytes);
    return { kind: 'altered', wrongBits: differingBits(frame.bytes, bytes) };
  }

  private refuseOtherAnswer({ bytes, fcs }: TestFrame, sent: Uint8Array): void {
    const station = hexByte(sent[0]!);
    if (parseControl(bytes, 8, 'response')?.type !== 'TEST') {
      const answer = describeFrame(loneFrame({ bytes, fcs }, 'response'));
      throw new ToolProblem(
        `${station} does not return TEST frames of ${counted(sent.length - 2, 'byte')}. It answered ${answer}`,
      );
    }
    if (bytes.length >= sent.length) return;
    const kept = `${bytes.length - 2} of the ${counted(sent.length - 2, 'byte')}`;
    throw new ToolProblem(`${station} returned ${kept} in a TEST frame. Its buffer may be smaller: try shorter frames`);
  }
}
