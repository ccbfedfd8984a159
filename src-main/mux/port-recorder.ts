// Turns what a port's adapters report into records, counters and load.
import type { Clock } from '../../src-shared/base/clock.ts';
import type { PortConfig, StationSettings } from '../../src-shared/config/model.ts';
import { wasDropped } from '../../src-shared/frame/faults.ts';
import { FCS_SIZE } from '../../src-shared/frame/fcs.ts';
import {
  type CaptureRecord,
  type Direction,
  type FrameRecord,
  type LineEvent,
  type RecordSink,
  type Signals,
  isIntact,
} from '../../src-shared/frame/record.ts';
import type { PortSnapshot } from '../../src-shared/status/snapshot.ts';
import type { AdapterInfo, SeenFrame } from '../adapters/adapter.ts';
import { LoadMeter } from './load-meter.ts';

export interface PortOutputs {
  clock: Clock;
  sink: RecordSink | undefined;
}

type Counters = Pick<PortSnapshot, 'framesReceived' | 'framesSent' | 'framesDamaged' | 'framesLost'>;

/** The FCS and one flag. */
const FRAME_OVERHEAD_BYTES = FCS_SIZE + 1;

export class PortRecorder {
  private readonly counters: Counters = { framesReceived: 0, framesSent: 0, framesDamaged: 0, framesLost: 0 };
  private readonly load = new LoadMeter();
  private signals: Signals = {};
  private byteMs = 0;
  /** What came while the lines were being opened. The port's own record must go first. */
  private early: CaptureRecord[] | undefined = [];
  /** For each line, so that an answer is never dated before its poll. */
  private readonly latestUs = [0, 0];

  constructor(
    private readonly config: PortConfig,
    private readonly outputs: PortOutputs,
  ) {}

  start({ description, rateBps, startStop }: AdapterInfo, settings: readonly StationSettings[]): void {
    const early = this.early ?? [];
    this.early = undefined;
    this.byteMs = ((startStop ? 10 : 8) * 1000) / (rateBps ?? this.config.rateBps);
    const timeUs = early.reduce((first, record) => Math.min(first, record.timeUs), this.nowUs());
    this.latestUs.forEach((latestUs, line) => (this.latestUs[line] = Math.max(latestUs, timeUs)));
    const stations = settings.map(({ address, modulo, window, role }) => ({ address, modulo, window, role }));
    this.write({ kind: 'port', timeUs, port: this.config.name, description, rateBps, startStop, stations });
    for (const record of early) this.write(record);
  }

  received(frame: SeenFrame, line: number, direction: Direction | undefined): void {
    this.counters.framesReceived++;
    if (!isIntact(frame)) this.counters.framesDamaged++;
    this.frame(frame, line, direction);
  }

  sent(frame: SeenFrame, direction: Direction): void {
    if (!wasDropped(frame)) this.counters.framesSent++;
    this.frame(frame, 0, direction);
  }

  event(event: LineEvent, line: number, timeMs = this.outputs.clock.nowMs()): void {
    if (event.event === 'signals') this.signals = { ...this.signals, ...event.signals };
    else if (event.event === 'line-down') this.signals = {};
    else if (event.event === 'frames-lost') this.counters.framesLost += event.count;
    else if (event.event === 'frames-discarded') this.counters.framesDamaged += event.count;
    this.write({
      kind: 'event',
      timeUs: this.stamp(Math.round(timeMs * 1000), line),
      port: this.config.name,
      ...event,
    });
  }

  snapshot(): Counters & Pick<PortSnapshot, 'signals' | 'load'> {
    return { ...this.counters, signals: this.signals, load: this.load.shares(this.outputs.clock.nowMs()) };
  }

  private frame(frame: SeenFrame, line: number, direction: Direction | undefined): void {
    const { bytes, fcs, timeMs } = frame;
    this.load.add(timeMs, (bytes.length + FRAME_OVERHEAD_BYTES) * this.byteMs);
    const timeUs = this.stamp(Math.round(timeMs * 1000), line);
    const record: FrameRecord = { kind: 'frame', timeUs, port: this.config.name, direction, bytes, fcs };
    if (frame.receivedFcs !== undefined) record.receivedFcs = frame.receivedFcs;
    if (frame.damage) record.damage = frame.damage;
    if (frame.injected) record.injected = frame.injected;
    this.write(record);
  }

  private stamp(timeUs: number, line: number): number {
    return (this.latestUs[line] = Math.max(this.latestUs[line]!, timeUs));
  }

  private nowUs(): number {
    return Math.round(this.outputs.clock.nowMs() * 1000);
  }

  private write(record: CaptureRecord): void {
    if (this.early) this.early.push(record);
    else this.outputs.sink?.write(record);
  }
}
