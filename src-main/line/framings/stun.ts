// Cisco's serial tunnel in basic mode: each frame follows a header that gives its length, and has no flags or FCS.
import { concatBytes } from '../../../src-shared/base/bytes.ts';
import { frameWithoutFcs } from '../../../src-shared/frame/record.ts';
import { abortedFrame } from '../outgoing-frame.ts';
import { FrameCollector } from './frame-collector.ts';
import type { ByteDeframer, FrameHandler, Framing } from './framing.ts';

const MARKER = [0x08, 0x31];
/** The marker, the type and the length in two bytes each, and the group. */
const HEADER_BYTES = 7;
const FRAME_TYPE = 0;

class TunnelDeframer implements ByteDeframer {
  private readonly frame: FrameCollector;
  private readonly header: number[] = [];
  private leftBytes = 0;
  private isFrame = false;

  constructor(onFrame: FrameHandler) {
    this.frame = new FrameCollector(onFrame);
  }

  get midFrame(): boolean {
    return this.frame.midFrame;
  }

  push(bytes: Uint8Array): void {
    for (const byte of bytes) {
      if (this.leftBytes === 0) {
        this.takeHeader(byte);
        continue;
      }
      if (this.isFrame) this.frame.add(byte);
      if (--this.leftBytes === 0) this.frame.finish(frameWithoutFcs);
    }
  }

  interrupt(): void {
    this.header.length = this.leftBytes = 0;
    this.frame.finish(abortedFrame);
  }

  private takeHeader(byte: number): void {
    const { header } = this;
    header.push(byte);
    // TCP has no noise, so stray bytes are worth showing. They come as an aborted frame.
    while (MARKER.some((wanted, index) => index < header.length && header[index] !== wanted)) {
      this.frame.add(header.shift()!);
    }
    if (header.length < HEADER_BYTES) return;
    const wordAt = (offset: number): number => (header[offset]! << 8) | header[offset + 1]!;
    this.isFrame = wordAt(2) === FRAME_TYPE;
    this.leftBytes = wordAt(4);
    header.length = 0;
    this.frame.finish(abortedFrame);
  }
}

export function stunFraming(group = 1): Framing {
  return {
    label: 'Cisco STUN',
    startStop: false,
    carriesFcs: false,
    canSend: { badFcs: false, abort: false },
    maxSendBytes: 0xffff,
    encode: ({ bytes }) => concatBytes([MARKER, [0, FRAME_TYPE, bytes.length >> 8, bytes.length & 0xff, group], bytes]),
    createDeframer: (onFrame) => new TunnelDeframer(onFrame),
  };
}
