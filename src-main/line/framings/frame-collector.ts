import { copyBytes } from '../../../src-shared/base/bytes.ts';
import { FCS_SIZE } from '../../../src-shared/frame/fcs.ts';
import { type LineFrame, MAX_FRAME_BYTES } from '../../../src-shared/frame/record.ts';
import type { FrameHandler } from './framing.ts';

/** The bytes of one frame and its FCS. A frame that outgrows the limit is reported at once, and the rest ignored. */
export class FrameCollector {
  private readonly collected = new Uint8Array(MAX_FRAME_BYTES + FCS_SIZE);
  private length = 0;
  private isCut = false;

  constructor(private readonly onFrame: FrameHandler) {}

  get isEmpty(): boolean {
    return this.length === 0;
  }

  /** A frame that was cut no longer counts, so that an endless one cannot hold off a reply timer. */
  get midFrame(): boolean {
    return this.length > 0 && !this.isCut;
  }

  add(byte: number): void {
    if (this.length < this.collected.length) {
      this.collected[this.length++] = byte;
    } else if (!this.isCut) {
      this.isCut = true;
      this.onFrame({ bytes: this.collected.slice(0, MAX_FRAME_BYTES), fcs: 'absent', damage: 'overlong' });
    }
  }

  /** Reports whatever `judge` makes of the bytes, if there are any. */
  finish(judge: (bytes: Uint8Array) => LineFrame | undefined): void {
    const frame = this.midFrame ? judge(copyBytes(this.collected.subarray(0, this.length))) : undefined;
    this.length = 0;
    this.isCut = false;
    if (frame) this.onFrame(frame);
  }
}
