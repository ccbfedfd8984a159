// The three ways to be on a loop.
import type { Direction } from '../../../src-shared/frame/record.ts';
import type { OutgoingFrame } from '../../line/outgoing-frame.ts';
import type { Attached, Attachment } from './attachment.ts';
import type { Cable } from './cables.ts';
import { BitReceiver, BitTransmitter } from './ring-bits.ts';
import { IDLE_BITS, type Ring, type RingDriver, type RingListener } from './ring.ts';

/** A go-ahead is a zero and seven ones. With its last bit turned to zero it is a flag. */
const GO_AHEAD_ONES = 7;
const LAST_FLAG_BIT = 7;

/** Listens where the loop comes back to the primary, which is the one place that every frame passes. */
export class RingMonitor implements Attachment, RingListener {
  protected readonly receiver: BitReceiver;

  constructor(
    protected readonly port: Attached,
    protected readonly ring: Ring,
    private readonly sides: readonly Direction[],
  ) {
    this.receiver = new BitReceiver(port.settings.encoding, (frame) => {
      const { direction, nowMs: timeMs } = ring;
      if (sides.includes(direction)) port.received(Object.assign(frame, { timeMs, direction }));
    });
  }

  connect(): void {
    this.ring.listeners.add(this);
  }

  disconnect(): void {
    this.ring.listeners.delete(this);
  }

  hear(level: number): void {
    this.receiver.take(level);
  }

  paused(): void {
    if (this.receiver.midFrame && this.sides.includes(this.ring.direction)) this.port.receiving();
  }
}

/** Sends ones between its bursts, and passes over its own frames as they come round. */
export class RingPrimary extends RingMonitor implements RingDriver {
  private readonly transmitter: BitTransmitter;

  constructor(port: Attached, cable: Cable) {
    super(port, cable.ring, ['response']);
    this.transmitter = new BitTransmitter(port, cable);
  }

  get sending(): boolean {
    return this.transmitter.sending;
  }

  override disconnect(): void {
    super.disconnect();
    this.ring.stop(this);
  }

  send(frames: readonly OutgoingFrame[], goAhead?: boolean): void {
    this.transmitter.load(frames, goAhead);
    this.transmitter.begin(0);
    this.ring.start(this, this.port.settings.rateBps);
  }

  cut(): void {
    this.transmitter.cut();
  }

  drive(): number {
    return this.transmitter.drive(1);
  }

  override hear(level: number): void {
    super.hear(level);
    if (this.receiver.ones === IDLE_BITS && !this.sending) this.port.goAheadReturned();
  }
}

/** Repeats its input one bit late. With a burst waiting, it turns the next go-ahead into that burst's opening flag. */
export class RingSecondary implements Attachment, RingDriver {
  private readonly transmitter: BitTransmitter;
  private readonly receiver: BitReceiver;
  private readonly ring: Ring;
  private heldBit = 1;

  constructor(
    private readonly port: Attached,
    cable: Cable,
  ) {
    this.ring = cable.ring;
    this.transmitter = new BitTransmitter(port, cable);
    // The responses of the stations before it pass through too. Its own stations ignore them by their addresses.
    this.receiver = new BitReceiver(port.settings.encoding, (frame) => {
      port.received(Object.assign(frame, { timeMs: this.ring.nowMs, direction: this.ring.direction }));
    });
  }

  get sending(): boolean {
    return this.transmitter.sending;
  }

  connect(): void {
    this.ring.secondaries.add(this);
  }

  disconnect(): void {
    this.ring.secondaries.delete(this);
  }

  send(frames: readonly OutgoingFrame[]): void {
    this.transmitter.load(frames);
  }

  cut(): void {
    this.transmitter.cut();
  }

  paused(): void {
    if (this.receiver.midFrame) this.port.receiving();
  }

  /** After its closing flag it repeats the ones again, and they are the go-ahead for the next station. */
  drive(level: number): number {
    const driven = this.transmitter.drive(this.heldBit);
    this.heldBit = this.receiver.take(level);
    if (this.receiver.ones === GO_AHEAD_ONES) this.transmitter.begin(LAST_FLAG_BIT);
    return driven;
  }
}
