// The IBM 3705 emulator's lines: a flag, the frame and 47 0F 7E. Nothing is escaped, and 47 0F is no FCS.
import { concatBytes } from '../../../src-shared/base/bytes.ts';
import { FCS_SIZE } from '../../../src-shared/frame/fcs.ts';
import { frameWithoutFcs } from '../../../src-shared/frame/record.ts';
import { type OutgoingFrame, abortedFrame } from '../outgoing-frame.ts';
import { FrameCollector } from './frame-collector.ts';
import type { ByteDeframer, FrameHandler, Framing } from './framing.ts';

const FLAG = 0x7e;
const ENDING = [0x47, 0x0f, FLAG];
const ENDING_WORD = ENDING.reduce((word, byte) => (word << 8) | byte);
/** What the emulator may send ahead of a frame, to give a modem its clock. */
const PADS = [0x00, 0xaa];

function refusal({ bytes }: OutgoingFrame): string | undefined {
  if (bytes[0] === FLAG) return 'the 3705 emulator takes address 7E for a flag. Choose another address';
  const holdsEnding = bytes.some((_, start) => ENDING.every((byte, index) => bytes[start + index] === byte));
  return holdsEnding ? 'the 3705 emulator cannot carry data that contains 47 0F 7E' : undefined;
}

class EmulatorDeframer implements ByteDeframer {
  private readonly frame: FrameCollector;
  private isOpen = false;
  private lastThreeBytes = 0;

  constructor(onFrame: FrameHandler) {
    this.frame = new FrameCollector(onFrame);
  }

  get midFrame(): boolean {
    return this.frame.midFrame;
  }

  push(bytes: Uint8Array): void {
    for (const byte of bytes) {
      this.lastThreeBytes = ((this.lastThreeBytes << 8) | byte) & 0xffffff;
      if (this.isOpen) this.takeInside(byte);
      else this.takeBetween(byte);
    }
  }

  interrupt(): void {
    this.isOpen = false;
    this.frame.finish(abortedFrame);
  }

  private takeInside(byte: number): void {
    if (this.lastThreeBytes === ENDING_WORD) {
      this.isOpen = false;
      this.frame.finish((bytes) => frameWithoutFcs(bytes.subarray(0, -FCS_SIZE)));
    } else if (byte !== FLAG || !this.frame.isEmpty) {
      this.frame.add(byte);
    }
  }

  /** TCP has no noise, so stray bytes are worth showing. They come as an aborted frame. */
  private takeBetween(byte: number): void {
    if (byte === FLAG) {
      this.frame.finish(abortedFrame);
      this.isOpen = this.lastThreeBytes !== ENDING_WORD;
    } else if (!PADS.includes(byte) || !this.frame.isEmpty) {
      this.frame.add(byte);
    }
  }
}

export const ibm3705Framing: Framing = {
  label: '3705 emulator',
  startStop: false,
  carriesFcs: false,
  canSend: { badFcs: false, abort: false },
  refusal,
  encode: ({ bytes }) => concatBytes([[FLAG], bytes, ENDING]),
  createDeframer: (onFrame) => new EmulatorDeframer(onFrame),
};
