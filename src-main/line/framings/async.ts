// ISO 3309 start/stop framing: flags, 7D escapes and the FCS, on a UART or anything else that carries bytes.
import { FCS_SIZE, appendFcs } from '../../../src-shared/frame/fcs.ts';
import { type LineFrame, MAX_FRAME_BYTES, frameWithFcs } from '../../../src-shared/frame/record.ts';
import { type OutgoingFrame, abortedFrame } from '../outgoing-frame.ts';
import type { ByteDeframer, Framing } from './framing.ts';

const FLAG = 0x7e;
const ESCAPE = 0x7d;
const ESCAPED_BIT = 0x20;

function encode({ bytes, fcs, abort }: OutgoingFrame): Uint8Array {
  const encoded = [FLAG];
  for (const byte of abort ? bytes : appendFcs(bytes, fcs)) {
    if (byte === FLAG || byte === ESCAPE) encoded.push(ESCAPE, byte ^ ESCAPED_BIT);
    else encoded.push(byte);
  }
  if (abort) encoded.push(ESCAPE);
  encoded.push(FLAG);
  return Uint8Array.from(encoded);
}

class AsyncDeframer implements ByteDeframer {
  private readonly collected = new Uint8Array(MAX_FRAME_BYTES + FCS_SIZE);
  private length = 0;
  private hunting = true;
  private escaped = false;

  constructor(private readonly onFrame: (frame: LineFrame) => void) {}

  get midFrame(): boolean {
    return this.length > 0;
  }

  push(bytes: Uint8Array): void {
    for (let i = 0; i < bytes.length; i++) {
      const byte = bytes[i]!;
      if (byte === FLAG) {
        this.finish(this.escaped ? abortedFrame : frameWithFcs);
        this.hunting = false;
      } else if (!this.hunting) {
        this.collect(byte);
      }
    }
  }

  interrupt(): void {
    this.finish(abortedFrame);
  }

  private collect(byte: number): void {
    if (byte === ESCAPE && !this.escaped) {
      this.escaped = true;
    } else if (this.length === this.collected.length) {
      this.finish((bytes) => ({ bytes: bytes.subarray(0, MAX_FRAME_BYTES), fcs: 'absent', damage: 'overlong' }));
    } else {
      this.collected[this.length++] = this.escaped ? byte ^ ESCAPED_BIT : byte;
      this.escaped = false;
    }
  }

  private finish(judge: (bytes: Uint8Array) => LineFrame): void {
    const { length } = this;
    this.length = 0;
    this.escaped = false;
    this.hunting = true;
    if (length > 0) this.onFrame(judge(this.collected.slice(0, length)));
  }
}

export const asyncFraming: Framing = {
  label: 'start/stop',
  startStop: true,
  canSend: { badFcs: true, abort: true },
  encode,
  createDeframer: (onFrame) => new AsyncDeframer(onFrame),
};
