// The line's events that are worth a row in the trace. The capture's file holds them all.
import { counted } from '../../src-shared/base/text.ts';
import { type EventRecord, SIGNAL_NAMES, type Signals } from '../../src-shared/frame/record.ts';

const MAX_EVENTS = 50_000;
/** A half-duplex line raises and drops these for every turn, which would leave no room for its frames. */
const TURNAROUND_SIGNALS: readonly string[] = ['rts', 'cts', 'dcd'];
/** Changes this close together are one flurry. It lists its first few, and then only counts. */
const FLURRY_GAP_US = 5_000_000;
const LISTED_CHANGES = 4;

export interface ListedEvent {
  /** The frame before it in the capture, or 0. */
  afterFrame: number;
  /** Of signals, it holds only those that changed. */
  record: EventRecord;
  /** It stands for more than itself: the rest of a flurry, or all that came while the log was full. */
  more?: { of: 'changes' | 'events'; count: number; untilUs: number };
}

interface PortState {
  signals: Signals;
  isDown: boolean;
  flurry?: { changes: number; lastUs: number; latest?: ListedEvent };
}

export function describeEvent(event: EventRecord): string {
  switch (event.event) {
    case 'signals':
      return `Signals: ${Object.entries(event.signals)
        .map(([name, isOn]) => `${name.toUpperCase()} ${isOn ? 'on' : 'off'}`)
        .join(', ')}`;
    case 'frames-lost':
      return `${counted(event.count, 'frame')} lost: ${event.cause}`;
    case 'frames-discarded':
      return `The adapter discarded ${counted(event.count, 'damaged frame')} (${event.cause})`;
    case 'line-down':
      return `The line went down: ${event.cause}`;
    case 'line-up':
      return 'The line came up';
  }
}

/** Events are numbered from 0, and keep their numbers when the oldest are forgotten. */
export class EventLog {
  /** The first number still held. */
  start = 0;
  /** Goes up with every change. */
  revision = 0;
  private readonly events: ListedEvent[] = [];
  private readonly ports = new Map<string, PortState>();

  get end(): number {
    return this.start + this.events.length;
  }

  at(id: number): ListedEvent {
    return this.events[id - this.start]!;
  }

  add(record: EventRecord, afterFrame: number): void {
    const port = this.ports.get(record.port) ?? { signals: {}, isDown: false };
    this.ports.set(record.port, port);
    if (record.event === 'signals') return this.addChanges(port, record, afterFrame);
    if (record.event === 'line-up' && !port.isDown) return;
    if (record.event === 'line-up' || record.event === 'line-down') port.isDown = record.event === 'line-down';
    this.list(record, afterFrame);
  }

  forgetBefore(frame: number): void {
    const kept = this.events.findIndex(({ afterFrame }) => afterFrame >= frame - 1);
    const forgotten = new Set(this.events.splice(0, kept < 0 ? Infinity : kept));
    this.start += forgotten.size;
    for (const port of this.ports.values()) if (forgotten.has(port.flurry?.latest as ListedEvent)) delete port.flurry;
  }

  private addChanges(port: PortState, record: EventRecord & { event: 'signals' }, afterFrame: number): void {
    const { timeUs, signals } = record;
    const changed = SIGNAL_NAMES.filter((name) => signals[name] !== undefined && signals[name] === !port.signals[name])
      // The first report of a signal is no change.
      .filter((name) => port.signals[name] !== undefined);
    Object.assign(port.signals, signals);
    if (changed.length === 0) return;
    const change = { ...record, signals: Object.fromEntries(changed.map((name) => [name, signals[name]])) };
    if (!changed.every((name) => TURNAROUND_SIGNALS.includes(name))) return void this.list(change, afterFrame);

    if (!port.flurry || timeUs - port.flurry.lastUs > FLURRY_GAP_US) port.flurry = { changes: 0, lastUs: timeUs };
    port.flurry.lastUs = timeUs;
    if (++port.flurry.changes > LISTED_CHANGES && port.flurry.latest) this.count(port.flurry.latest, 'changes', timeUs);
    else port.flurry.latest = this.list(change, afterFrame);
  }

  /** Undefined where there is no room for it. */
  private list(record: EventRecord, afterFrame: number): ListedEvent | undefined {
    if (this.events.length >= MAX_EVENTS) return void this.count(this.events.at(-1)!, 'events', record.timeUs);
    this.revision++;
    this.events.push({ afterFrame, record });
    return this.events.at(-1);
  }

  private count(event: ListedEvent, of: 'changes' | 'events', untilUs: number): void {
    this.revision++;
    event.more = { of: event.more?.of === 'events' ? 'events' : of, count: (event.more?.count ?? 0) + 1, untilUs };
  }
}
