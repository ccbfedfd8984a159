// An adapter that hears itself delivers each frame it sends a second time. A real answer can have the same bytes as
// its poll, so only a copy that no station would send proves an echo. From then on, each first copy is taken for one.
import { sameBytes } from '../../src-shared/base/bytes.ts';
import type { FrameBatch } from '../../src-shared/frame/batch.ts';
import { isDefined, parseControl } from '../../src-shared/frame/control.ts';
import { type Direction, type FrameRecord, type Modulo, opposite } from '../../src-shared/frame/record.ts';
import { hasPf, isInformation } from './routine.ts';

/** A burst of modulo 128, which may all be sent before its first echo is read. */
const MOST_UNECHOED = 128;
/** An echo has stopped when the far end answers this many times before it. */
const MOST_MISSES = 3;
/** Without directions, a copy must follow this much sooner than the frame itself did. No retry is so quick. */
const QUICK_SHARE = 1 / 8;
const SLOWEST_ECHO_US = 50_000;
const FIRST_GAP_US = 8000;

export class EchoFinder {
  private readonly returned = new ReturnedFrames();
  private readonly doubled = new DoubledFrames();

  /** Takes each intact frame of a port. A direction that was worked out earlier may show an echo either way. */
  isEcho(frame: FrameRecord, modulo: Modulo): boolean {
    const { direction, directionInferred } = frame;
    if (direction !== undefined && this.returned.isEcho(frame, direction, modulo)) return true;
    return (direction === undefined || directionInferred === true) && this.doubled.isEcho(frame, modulo);
  }

  /** Of a run of routine frames; `to` if there is none. */
  firstPossibleEcho(batch: FrameBatch, from: number, to: number): number {
    if (this.returned.isProven || this.doubled.isProven) return from;
    return batch.kind.directions === 'none' ? to : this.returned.firstCopy(batch, from, to);
  }

  /** Takes routine frames that are no echo. Only the last two, the last P or F and the last sender's bear on the next. */
  passOver(batch: FrameBatch, from: number, to: number): void {
    const { headers, isResponse } = batch;
    let at = to - 1;
    while (at > from && (isResponse[at] === isResponse[to - 1] || !hasPf(headers[at]!))) at--;
    if (at > from && batch.kind.directions !== 'none') this.returned.forgetSent();
    for (; at < to; at++) this.isEcho(batch.record(at), 8);
  }
}

function firstCopyWithin({ headers, isResponse }: FrameBatch, from: number, to: number): number {
  for (let at = from + 1, turnStart = from; at < to; at++) {
    if (isResponse[at] === isResponse[at - 1]) continue;
    if (isInformation(headers[at]!)) for (let i = turnStart; i < at; i++) if (headers[i] === headers[at]) return at;
    turnStart = at;
  }
  return to;
}

/** With directions, an echo seems to come from the other end. */
class ReturnedFrames {
  /** The direction of the frames that come back, once that is proven. */
  private echoed: Direction | undefined;
  private misses = 0;
  /** The latest run of frames in one direction, less those that have come back. */
  private readonly sent: FrameRecord[] = [];
  private sentCount = 0;
  private isPollOpen = true;

  get isProven(): boolean {
    return this.echoed !== undefined;
  }

  /** The first I-frame that opens a turn with the header of a frame of the turn before. */
  firstCopy(batch: FrameBatch, from: number, to: number): number {
    const { headers, isResponse } = batch;
    const sent = this.sent.slice(0, this.sentCount);
    const firstTurn = isResponse.subarray(0, to).indexOf(sent[0]?.direction === 'response' ? 0 : 1, from);
    const repeatsSent = sent.some(({ bytes }) => ((bytes[0]! << 8) | bytes[1]!) === headers[firstTurn]);
    return repeatsSent && isInformation(headers[firstTurn]!) ? firstTurn : firstCopyWithin(batch, from, to);
  }

  forgetSent(): void {
    this.sentCount = 0;
  }

  isEcho(frame: FrameRecord, direction: Direction, modulo: Modulo): boolean {
    const { sent } = this;
    if (this.sentCount > 0 && sent[0]!.direction !== direction) {
      const at = this.positionOf(frame.bytes);
      if (at >= 0 && (this.echoed !== undefined || this.provesEcho(frame, direction, modulo))) {
        sent.copyWithin(0, at + 1, this.sentCount);
        this.sentCount -= at + 1;
        this.echoed = opposite(direction);
        this.misses = 0;
        return true;
      }
      if (this.echoed !== undefined && ++this.misses >= MOST_MISSES) this.echoed = undefined;
      if (this.echoed === undefined) this.sentCount = 0;
    }
    if (this.echoed !== opposite(direction) && this.sentCount < MOST_UNECHOED) sent[this.sentCount++] = frame;
    if (parseControl(frame.bytes, modulo, direction)?.pf) this.isPollOpen = direction === 'command';
    return false;
  }

  private positionOf(bytes: Uint8Array): number {
    for (let at = 0; at < this.sentCount; at++) if (sameBytes(this.sent[at]!.bytes, bytes)) return at;
    return -1;
  }

  private provesEcho({ bytes }: FrameRecord, direction: Direction, modulo: Modulo): boolean {
    const control = parseControl(bytes, modulo, opposite(direction));
    if (!control || control.format === 'S') return false;
    // Both ends may send the same data at once, but an answer to P or F would acknowledge it.
    if (control.format === 'I') return control.pf || (direction === 'response' && !this.isPollOpen);
    const asReceived = parseControl(bytes, modulo, direction)!;
    return isDefined(control.type, opposite(direction)) && !isDefined(asReceived.type, direction);
  }
}

/** Without directions, an echo is a quick second copy. */
class DoubledFrames {
  isProven = false;
  private misses = 0;
  private previous: FrameRecord | undefined;
  private previousGapUs = FIRST_GAP_US;

  isEcho(frame: FrameRecord, modulo: Modulo): boolean {
    const { previous, previousGapUs } = this;
    this.previous = frame;
    if (!previous) return false;
    const gapUs = (this.previousGapUs = frame.timeUs - previous.timeUs);
    if (gapUs <= 0 || gapUs > SLOWEST_ECHO_US || frame.injected !== undefined) return false;
    if (!this.isProven && (gapUs >= previousGapUs * QUICK_SHARE || (frame.bytes[1]! & 3) === 1)) return false;
    const control = sameBytes(frame.bytes, previous.bytes) ? parseControl(frame.bytes, modulo, 'command') : undefined;
    if (!control) {
      if (this.isProven && ++this.misses > MOST_UNECHOED) this.isProven = false;
      return false;
    }
    if (!this.isProven && control.type !== 'SNRM' && control.type !== 'SNRME') return false;
    this.isProven = true;
    this.misses = 0;
    this.previous = undefined;
    return true;
  }
}
