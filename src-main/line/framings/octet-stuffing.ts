// Frames to a stream of bytes with flags and 7D escapes, and back.
import { copyBytes } from '../../../src-shared/base/bytes.ts';
import { ESCAPE, ESCAPED_BIT, FLAG } from '../../../src-shared/frame/escapes.ts';
import { type LineFrame, frameWithFcs } from '../../../src-shared/frame/record.ts';
import { abortedFrame } from '../outgoing-frame.ts';
import { FrameCollector } from './frame-collector.ts';
import type { ByteDeframer, FrameHandler } from './framing.ts';

/** The bytes between two flags. */
export function stuff(bytes: Uint8Array, { abort = false, escapeBelow = 0 }): Uint8Array {
  const stuffed = [FLAG];
  for (const byte of bytes) {
    if (byte === FLAG || byte === ESCAPE || byte < escapeBelow) stuffed.push(ESCAPE, byte ^ ESCAPED_BIT);
    else stuffed.push(byte);
  }
  if (abort) stuffed.push(ESCAPE);
  stuffed.push(FLAG);
  return copyBytes(stuffed);
}

export class Unstuffer implements ByteDeframer {
  private readonly frame: FrameCollector;
  private hunting = true;
  private escaped = false;

  constructor(
    onFrame: FrameHandler,
    private readonly judge: (bytes: Uint8Array) => LineFrame | undefined = frameWithFcs,
  ) {
    this.frame = new FrameCollector(onFrame);
  }

  get midFrame(): boolean {
    return this.frame.midFrame;
  }

  push(bytes: Uint8Array): void {
    for (let i = 0; i < bytes.length; i++) {
      const byte = bytes[i]!;
      const { escaped } = this;
      this.escaped = byte === ESCAPE && !escaped;
      if (byte === FLAG) {
        this.hunting = false;
        this.frame.finish(escaped ? abortedFrame : this.judge);
      } else if (!this.hunting && !this.escaped) {
        this.frame.add(escaped ? byte ^ ESCAPED_BIT : byte);
      }
    }
  }

  interrupt(): void {
    this.hunting = true;
    this.escaped = false;
    this.frame.finish(abortedFrame);
  }
}
