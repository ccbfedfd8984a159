// Cuts what one end sent into frames. Unlike on a line, a 7E in a log may be data, so the FCS has the last word.
import { NO_BYTES, concatBytes } from '../../../../src-shared/base/bytes.ts';
import { ESCAPE, FLAG, unescaped } from '../../../../src-shared/frame/escapes.ts';
import { FCS_SIZE } from '../../../../src-shared/frame/fcs.ts';
import { type LineFrame, MAX_FRAME_BYTES, MIN_FRAME_BYTES } from '../../../../src-shared/frame/record.ts';
import { endsAsFrame, endsInPlaceholder } from '../frame-signs.ts';
import type { LogFraming } from './framing-guess.ts';
import type { Chunk } from './row-joiner.ts';

/** How many 7E bytes a frame may hold unescaped, and still be found by its FCS. */
const MOST_INNER_FLAGS = 64;
/** How many stretches that fail the check may come before one that passes across a 7E. */
const MOST_FAILED_STARTS = 4;
const MOST_OPEN_BYTES = 2 * (MAX_FRAME_BYTES + FCS_SIZE);
/** The 3705 emulator may put one of these before a frame. */
const FILL_BYTES = [0x00, 0xaa];

export class FlagSplitter {
  /** Bytes that came before the first flag and are no frame. */
  strayBytes = 0;
  /** The stretches between 7E bytes that belong to no frame yet. The first is never empty. */
  private closed: { bytes: Uint8Array; chunk: Chunk }[] = [];
  private open = NO_BYTES;
  private last: Chunk | undefined;
  private isHunting: boolean;
  private isOverlong = false;
  private hasPlaceholders = false;

  constructor(
    private readonly framing: LogFraming,
    private readonly onFrame: (frame: LineFrame, chunk: Chunk) => void,
  ) {
    this.isHunting = framing.hasFlags;
  }

  /** Some of a frame has come after a flag, and more was to follow. */
  get midFrame(): boolean {
    return !isIdle(this.open) && !this.isHunting;
  }

  push(chunk: Chunk): void {
    const { bytes } = chunk;
    const { hasFlags, isStream, closesFrames, hasEscapes } = this.framing;
    const opensWithFlag = bytes[0] === FLAG;
    const wasMidFrame = this.midFrame;
    this.last = chunk;
    const isFlagged = opensWithFlag && bytes.at(-1) === FLAG && bytes.length > MIN_FRAME_BYTES + 1;
    if (!hasFlags && !isFlagged) return this.takeWhole(chunk);
    if (!isStream && !chunk.isUnfinished && !bytes.includes(FLAG)) this.isHunting = false;

    for (let start = 0, end; start < bytes.length; start = end + 1) {
      end = bytes.indexOf(FLAG, start);
      if (end < 0) end = bytes.length;
      this.extend(bytes.subarray(start, end), chunk);
      if (end < bytes.length) this.closeStretch(chunk, isStream || end + 1 < bytes.length);
    }
    if (chunk.isUnfinished) return;
    const awaitsFlag = isStream || (closesFrames && (opensWithFlag || wasMidFrame));
    if (this.open.length > 0 && (!awaitsFlag || this.checked(this.open))) this.closeStretch(chunk);
    if (this.open.length === 0 && (!isStream || hasEscapes || chunk.sender)) this.flush();
  }

  /** Passes on the stretches that no FCS has claimed, as the frames that they most likely are. */
  flush(count = this.closed.length): void {
    const { hasEscapes, addresses } = this.framing;
    const stretches = this.closed.splice(0, count);
    let first = 0;
    for (let i = 1; i <= stretches.length; i++) {
      const next = stretches[i]?.bytes;
      if (next?.length === 0) continue;
      const mayBeFrame = addresses.size === 0 || ((next?.length ?? 0) >= MIN_FRAME_BYTES && addresses.has(next![0]));
      const frame = stretches.slice(first, i);
      while (frame.at(-1)!.bytes.length === 0) frame.pop();
      const { bytes, chunk } = frame.at(-1)!;
      if (next && !hasEscapes && !mayBeFrame && !endsInPlaceholder(bytes)) continue;
      this.emitUnchecked(joined(frame), chunk, true);
      first = i;
    }
  }

  end(): void {
    if (this.isHunting) this.strayBytes += this.open.length;
    else if (this.open.length > 0 && !this.framing.closesFrames && !this.framing.isStream)
      this.closeStretch(this.last!);
    this.flush();
  }

  private takeWhole(chunk: Chunk): void {
    const checked = this.checked(chunk.bytes);
    if (!this.isOverlong && checked) this.emit(checked, chunk);
    else if (!this.isOverlong) this.emitUnchecked(chunk.bytes, chunk, false);
    this.isOverlong = chunk.isUnfinished === true;
  }

  private extend(bytes: Uint8Array, chunk: Chunk): void {
    if (this.isOverlong || bytes.length === 0) return;
    this.open = this.open.length === 0 ? bytes : concatBytes([this.open, bytes]);
    if (this.open.length <= MOST_OPEN_BYTES) return;
    this.flush();
    this.emit(this.open, chunk);
    this.open = NO_BYTES;
    this.isOverlong = true;
  }

  private closeStretch(chunk: Chunk, mayBeStray = false): void {
    const { closed, open: bytes, isHunting } = this;
    this.open = NO_BYTES;
    this.isHunting = this.isOverlong = false;
    if (isIdle(bytes) && closed.length === 0) return;
    const last = closed.push({ bytes, chunk }) - 1;
    for (let first = 0; first <= last; first = first + 1 < MOST_FAILED_STARTS || first === last ? first + 1 : last) {
      const frame = closed[first]!.bytes.length > 0 ? this.checked(joined(closed.slice(first))) : undefined;
      // 47 0F proves only where a frame ends, so the stretches before it may be fill or other frames.
      if (!frame || (endsInPlaceholder(frame) && first < last && !this.framing.addresses.has(frame[0]))) continue;
      this.hasPlaceholders ||= endsInPlaceholder(frame);
      this.flush(first);
      this.closed = [];
      return this.emit(frame, chunk);
    }
    if (isHunting && mayBeStray) this.strayBytes += closed.pop()!.bytes.length;
    else if (closed.length > MOST_INNER_FLAGS) this.flushAllButLastFrame();
  }

  private flushAllButLastFrame(): void {
    const last = this.closed.findLastIndex(({ bytes }) => this.framing.addresses.has(bytes[0]) && bytes.length > 0);
    this.flush(last > 0 ? last : undefined);
  }

  /** The frame, with or without escapes, if its end proves it. */
  private checked(bytes: Uint8Array): Uint8Array | undefined {
    if (endsAsFrame(bytes)) return bytes;
    const plain = unescaped(bytes);
    return plain !== bytes && endsAsFrame(plain) ? plain : undefined;
  }

  private emitUnchecked(bytes: Uint8Array, chunk: Chunk, endsAtFlag: boolean): void {
    if (this.hasPlaceholders && bytes.length === 1 && FILL_BYTES.includes(bytes[0]!)) return;
    if (!this.framing.hasEscapes) return this.emit(bytes, chunk);
    if (!endsAtFlag || bytes.at(-1) !== ESCAPE) return this.emit(unescaped(bytes), chunk);
    if (bytes.length > 1) this.onFrame({ bytes: unescaped(bytes), fcs: 'absent', damage: 'aborted' }, chunk);
  }

  private emit(bytes: Uint8Array, chunk: Chunk): void {
    if (bytes.length <= MAX_FRAME_BYTES + FCS_SIZE) this.onFrame({ bytes, fcs: 'absent' }, chunk);
    else this.onFrame({ bytes: bytes.subarray(0, MAX_FRAME_BYTES), fcs: 'absent', damage: 'overlong' }, chunk);
  }
}

/** Nothing, or a line at mark. Four bytes of that would pass for a frame and its FCS. */
const isIdle = (bytes: Uint8Array): boolean => bytes.every((byte) => byte === 0xff);

/** With the 7E bytes that stood between them. */
function joined(stretches: readonly { bytes: Uint8Array }[]): Uint8Array {
  if (stretches.length === 1) return stretches[0]!.bytes;
  return concatBytes(stretches.flatMap(({ bytes }) => [[FLAG], bytes]).slice(1));
}
