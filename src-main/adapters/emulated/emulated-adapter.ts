import type { CancelTimer } from '../../../src-shared/base/clock.ts';
import { type Direction, type Signals, opposite } from '../../../src-shared/frame/record.ts';
import { BitDeframer } from '../../line/bit-deframer.ts';
import { encodeBits } from '../../line/bit-encoder.ts';
import { type OutgoingFrame, asReceived } from '../../line/outgoing-frame.ts';
import type { Adapter, AdapterInfo, AdapterListener, AdapterSetup, Transmission } from '../adapter.ts';
import { checkTransmission } from '../check-transmission.ts';
import { SignalReporter } from '../signal-reporter.ts';
import type { Cable, CableEnd } from './cables.ts';
import type { Receiver, Sender, Slice } from './wire.ts';

/** Controlled RTS is shown as on until the port has been quiet this long. An event for each poll would bury a trace. */
const RTS_SHOWN_MS = 5000;

const SENDS_ON = { primary: 'command', secondary: 'response', monitor: undefined } as const;

export class EmulatedAdapter implements Adapter, CableEnd, Sender {
  readonly info: AdapterInfo;
  private readonly sendsOn: Direction | undefined;
  private readonly receivers = new Map<Direction, Receiver>();
  private readonly signals = new SignalReporter((event) => this.listener?.event(event));
  private listener?: AdapterListener;
  private pending?: { unsent: OutgoingFrame[]; goAhead?: boolean; blocked: boolean };
  private quietSinceMs = -Infinity;
  private cancelRtsDrop?: CancelTimer;
  private cancelReport?: CancelTimer;

  constructor(
    private readonly cable: Cable,
    private readonly setup: AdapterSetup,
    direction?: Direction,
  ) {
    this.info = {
      description: `Emulated · ${setup.rateBps} ${setup.encoding.toUpperCase()}`,
      emulated: true,
      rateBps: setup.rateBps,
      startStop: false,
      direction,
      canSend: { badFcs: true, abort: true },
    };
    this.sendsOn = SENDS_ON[setup.role];
    const oneSide = this.sendsOn ? opposite(this.sendsOn) : direction;
    for (const side of oneSide ? [oneSide] : (['command', 'response'] as const)) {
      this.receivers.set(side, this.createReceiver(side));
    }
  }

  get carrier(): Direction | undefined {
    return !this.setup.controlledRts || this.cancelRtsDrop ? this.sendsOn : undefined;
  }

  open(listener: AdapterListener): Promise<void> {
    const { cable } = this;
    this.listener = listener;
    this.cancelReport = cable.time.soon(() => {
      this.cancelReport = undefined;
      for (const [side, receiver] of this.receivers) cable.wires[side].receivers.add(receiver);
      cable.ends.add(this);
      cable.tellEnds();
      listener.event({ event: 'line-up' });
    });
    return Promise.resolve();
  }

  send(transmission: Transmission): void {
    checkTransmission(transmission, this.setup, this.info);
    this.pending = { unsent: [...transmission.frames], goAhead: transmission.goAhead, blocked: true };
    if (this.setup.controlledRts && !this.cancelRtsDrop) {
      this.dropRtsWhenQuiet();
      this.cable.tellEnds();
    }
    this.driveWire();
  }

  cancelSend(): void {
    if (this.sendsOn) this.cable.wires[this.sendsOn].cut(this);
    this.pending = undefined;
  }

  close(): Promise<void> {
    this.listener = undefined;
    this.cancelSend();
    this.cancelReport?.();
    this.cancelRtsDrop?.();
    for (const [side, receiver] of this.receivers) this.cable.wires[side].receivers.delete(receiver);
    if (this.cable.ends.delete(this)) this.cable.tellEnds();
    return Promise.resolve();
  }

  cableChanged(): void {
    this.driveWire();
    this.cancelReport ??= this.cable.time.soon(() => {
      this.cancelReport = undefined;
      this.signals.report(this.readSignals());
    });
  }

  frameLeft(timeMs: number): void {
    const frame = this.pending?.unsent.shift();
    if (frame) this.listener?.sent(Object.assign(asReceived(frame), { timeMs, direction: this.sendsOn }));
  }

  burstLeft(): void {
    if (!this.pending || this.pending.unsent.length > 0) return;
    this.pending = undefined;
    this.quietSinceMs = this.cable.time.nowMs();
    this.listener?.drained();
  }

  /** Starts the pending frames if the cable is in, and stops them if it is out. A frame cut off starts again. */
  private driveWire(): void {
    const { cable, pending, sendsOn, setup } = this;
    if (!pending || !sendsOn || pending.blocked !== cable.plugged) return;
    pending.blocked = !cable.plugged;
    if (pending.blocked) return cable.wires[sendsOn].cut(this);
    const bits = encodeBits(pending.unsent, setup.encoding, pending.goAhead);
    cable.noise.flipBits(bits);
    cable.wires[sendsOn].send(this, bits, setup.rateBps);
  }

  private createReceiver(side: Direction): Receiver {
    let lastBit = 0;
    let slice: Slice;
    const deframer = new BitDeframer(this.setup.encoding, (frame, endBit) => {
      const timeMs = slice.endMs - (lastBit - endBit) * slice.bitMs;
      this.listener?.received(Object.assign(frame, { timeMs, direction: side }));
    });
    return {
      hear: (heard) => {
        slice = heard;
        lastBit = deframer.position + slice.endBit - slice.startBit;
        deframer.push(slice.levels, slice.startBit, slice.endBit);
        if (deframer.midFrame) this.listener?.receiving();
      },
    };
  }

  private dropRtsWhenQuiet(dueMs = this.cable.time.nowMs() + RTS_SHOWN_MS): void {
    this.cancelRtsDrop = this.cable.time.at(dueMs, () => {
      if (this.pending) return this.dropRtsWhenQuiet();
      if (this.quietSinceMs + RTS_SHOWN_MS > dueMs) return this.dropRtsWhenQuiet(this.quietSinceMs + RTS_SHOWN_MS);
      this.cancelRtsDrop = undefined;
      this.cable.tellEnds();
    });
  }

  private readSignals(): Signals {
    const { plugged, ends } = this.cable;
    const dcd = plugged && [...ends].some(({ carrier }) => carrier !== undefined && this.receivers.has(carrier));
    if (!this.sendsOn) return { dcd, dsr: plugged };
    const rts = this.carrier !== undefined;
    return { rts, cts: rts && plugged, dcd, dsr: plugged, dtr: true };
  }
}
