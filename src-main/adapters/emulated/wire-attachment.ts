import type { Direction } from '../../../src-shared/frame/record.ts';
import { BitDeframer } from '../../line/bit-deframer.ts';
import { encodeBits } from '../../line/bit-encoder.ts';
import type { OutgoingFrame } from '../../line/outgoing-frame.ts';
import { seenAt } from '../adapter.ts';
import type { Attached, Attachment } from './attachment.ts';
import type { Cable } from './cables.ts';
import type { Receiver, Slice, Wire } from './wire.ts';

/** Listens to one wire, and may drive another, or the same one for a loopback. */
export class WireAttachment implements Attachment, Receiver {
  private readonly deframer: BitDeframer;
  /** When the last bit heard ended, its position, and how long a bit takes. */
  private endMs = 0;
  private lastBit = 0;
  private bitMs = 0;

  constructor(
    private readonly port: Attached,
    private readonly cable: Cable,
    direction: Direction,
    private readonly heard: Wire,
    private readonly driven?: Wire,
  ) {
    this.deframer = new BitDeframer(port.settings.encoding, (frame, endBit) => {
      port.received(seenAt(frame, this.endMs - (this.lastBit - endBit) * this.bitMs, direction));
    });
  }

  connect(): void {
    this.heard.receivers.add(this);
  }

  disconnect(): void {
    this.heard.receivers.delete(this);
  }

  send(frames: readonly OutgoingFrame[], goAhead?: boolean): void {
    const { encoding, rateBps } = this.port.settings;
    const bits = encodeBits(frames, encoding, goAhead);
    this.cable.noise.flipBits(bits);
    this.driven?.send(this.port, bits, rateBps);
  }

  cut(): void {
    this.driven?.cut(this.port);
  }

  hear({ levels, startBit, endBit, endMs, bitMs }: Slice): void {
    this.endMs = endMs;
    this.bitMs = bitMs;
    this.lastBit = this.deframer.position + endBit - startBit;
    this.deframer.push(levels, startBit, endBit);
    if (this.deframer.midFrame) this.port.receiving();
  }
}
