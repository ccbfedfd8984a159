import type { CancelTimer } from '../../../src-shared/base/clock.ts';
import { type Direction, type Signals, opposite } from '../../../src-shared/frame/record.ts';
import { type OutgoingFrame, asReceived } from '../../line/outgoing-frame.ts';
import {
  type Adapter,
  type AdapterInfo,
  type AdapterListener,
  type AdapterSetup,
  type SeenFrame,
  type Transmission,
  seenAt,
} from '../adapter.ts';
import { checkTransmission } from '../check-transmission.ts';
import { SignalReporter } from '../signal-reporter.ts';
import type { Attached, Attachment } from './attachment.ts';
import type { Cable, CableEnd } from './cables.ts';
import { RingMonitor, RingPrimary, RingSecondary } from './ring-attachments.ts';
import { WireAttachment } from './wire-attachment.ts';

/** Controlled RTS is shown as on until the port has been quiet this long. An event for each poll would bury a trace. */
const RTS_SHOWN_MS = 5000;

const SENDS_ON = { primary: 'command', secondary: 'response', monitor: undefined } as const;

export class EmulatedAdapter implements Adapter, CableEnd, Attached {
  readonly info: AdapterInfo;
  private readonly sendsOn: Direction | undefined;
  private readonly hears: readonly Direction[];
  private readonly controlledRts: boolean;
  /** It sends through the first. */
  private attachments: Attachment[] = [];
  private loopback = false;
  private readonly signals = new SignalReporter((event) => this.listener?.event(event));
  private listener?: AdapterListener;
  /** As last reported: `up`, or why not. */
  private lineState?: string;
  private pending?: { unsent: OutgoingFrame[]; goAhead?: boolean; blocked: boolean };
  private quietSinceMs = -Infinity;
  private cancelRtsDrop?: CancelTimer;
  private cancelReport?: CancelTimer;

  constructor(
    private readonly cable: Cable,
    readonly settings: AdapterSetup,
    direction?: Direction,
  ) {
    const { role, rateBps, encoding, loop, controlledRts } = settings;
    this.info = {
      description: `Emulated${loop ? ' loop' : ''} · ${rateBps} ${encoding.toUpperCase()}`,
      emulated: true,
      rateBps,
      startStop: false,
      direction,
      canSend: { badFcs: true, abort: true },
    };
    this.controlledRts = controlledRts && !loop;
    this.sendsOn = SENDS_ON[role];
    const oneSide = this.sendsOn ? opposite(this.sendsOn) : direction;
    this.hears = oneSide ? [oneSide] : ['command', 'response'];
  }

  get carrier(): Direction | undefined {
    return !this.controlledRts || this.cancelRtsDrop ? this.sendsOn : undefined;
  }

  open(listener: AdapterListener): Promise<void> {
    const { cable } = this;
    this.listener = listener;
    this.cancelReport = cable.time.soon(() => {
      this.cancelReport = undefined;
      this.attach(this.createAttachments());
      cable.ends.add(this);
      cable.tellEnds();
      this.reportLine();
    });
    return Promise.resolve();
  }

  send(transmission: Transmission): void {
    checkTransmission(transmission, this.settings, this.info);
    this.pending = { unsent: [...transmission.frames], goAhead: transmission.goAhead, blocked: true };
    if (this.controlledRts && !this.cancelRtsDrop) {
      this.dropRtsWhenQuiet();
      this.cable.tellEnds();
    }
    this.drive();
  }

  cancelSend(): void {
    this.attachments[0]?.cut?.();
    this.pending = undefined;
  }

  /** The cable's noise still reaches the loopback, but pulling the cable does not stop it. */
  setLoopback(on: boolean): Promise<void> {
    this.loopback = on;
    if (this.cable.ends.has(this)) this.attach(this.createAttachments());
    return Promise.resolve();
  }

  close(): Promise<void> {
    this.listener = undefined;
    this.attach([]);
    this.cancelReport?.();
    this.cancelRtsDrop?.();
    if (this.cable.ends.delete(this)) this.cable.tellEnds();
    return Promise.resolve();
  }

  cableChanged(): void {
    this.drive();
    this.cancelReport ??= this.cable.time.soon(() => {
      this.cancelReport = undefined;
      this.reportLine();
      this.signals.report(this.readSignals());
    });
  }

  receiving(): void {
    this.listener?.receiving();
  }

  received(frame: SeenFrame): void {
    this.listener?.received(frame);
  }

  frameLeft(timeMs: number): void {
    const frame = this.pending?.unsent.shift();
    if (frame) this.listener?.sent(seenAt(asReceived(frame), timeMs, this.sendsOn));
  }

  burstLeft(): void {
    if (!this.pending || this.pending.unsent.length > 0) return;
    this.pending = undefined;
    this.quietSinceMs = this.cable.time.nowMs();
    this.listener?.drained();
  }

  goAheadReturned(): void {
    this.listener?.goAhead?.();
  }

  private createAttachments(): Attachment[] {
    const { cable, sendsOn, hears } = this;
    const { wires, ring } = cable;
    if (!sendsOn) {
      return [
        ...hears.map((side) => new WireAttachment(this, cable, side, wires[side])),
        new RingMonitor(this, ring, hears),
      ];
    }
    if (this.loopback) {
      const wire = cable.createWire();
      return [new WireAttachment(this, cable, sendsOn, wire, wire)];
    }
    if (this.settings.loop) return [new (sendsOn === 'command' ? RingPrimary : RingSecondary)(this, cable)];
    return [new WireAttachment(this, cable, opposite(sendsOn), wires[opposite(sendsOn)], wires[sendsOn])];
  }

  private attach(attachments: Attachment[]): void {
    this.cancelSend();
    for (const attachment of this.attachments) attachment.disconnect();
    this.attachments = attachments;
    for (const attachment of attachments) attachment.connect();
  }

  private reportLine(): void {
    const cause = this.settings.loop ? this.cable.loopFault(this) : undefined;
    if (this.lineState === (cause ?? 'up')) return;
    this.lineState = cause ?? 'up';
    if (cause) this.cancelSend();
    this.listener?.event(cause ? { event: 'line-down', cause } : { event: 'line-up' });
  }

  /** Starts the pending frames if the cable is in, and stops them if it is out. A frame cut off starts again. */
  private drive(): void {
    const { pending } = this;
    const canSend = this.cable.plugged || this.loopback;
    if (pending?.blocked !== canSend) return;
    pending.blocked = !canSend;
    if (canSend) this.attachments[0]?.send?.(pending.unsent, pending.goAhead);
    else this.attachments[0]?.cut?.();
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
    const dcd = plugged && [...ends].some(({ carrier }) => carrier !== undefined && this.hears.includes(carrier));
    if (!this.sendsOn) return { dcd, dsr: plugged };
    const rts = this.carrier !== undefined;
    return { rts, cts: rts && plugged, dcd, dsr: plugged, dtr: true };
  }
}
