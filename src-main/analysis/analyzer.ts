// Each frame goes through two stages. On arrival it gets its modulus, its profile and a first direction. Once that
// direction is decided, which for an observed one is at once, the link is followed through it.
import type { AnalyzedFrame, Profile } from '../../src-shared/decode/analyzed-frame.ts';
import type { Finding } from '../../src-shared/decode/findings.ts';
import type { Statistics } from '../../src-shared/decode/statistics.ts';
import type { CaptureRecord, FrameRecord, Modulo, RecordSink } from '../../src-shared/frame/record.ts';
import { Annotations } from './annotations.ts';
import { DirectionFinder } from './direction-finder.ts';
import { IdleFinder } from './idle-finder.ts';
import { StationSettings } from './station-settings.ts';

/** How many later frames may bear on a frame. More would settle longer idle runs, and hold more records in memory. */
export const LOOK_AHEAD_FRAMES = 1024;

/** What the user knows better than the frames can show. */
export interface AnalysisOptions {
  modulo?: Modulo;
  profile?: Profile;
}

interface Port {
  stations: (StationSettings | undefined)[];
  idle: IdleFinder;
  /** From the first frame that lacks a direction. */
  directions: DirectionFinder | undefined;
  lastFrame: FrameRecord | undefined;
}

/** Takes records in order and keeps what it learns about each frame, which it may revise until that is settled. */
export class Analyzer implements RecordSink {
  lastFrame = 0;
  /** The directions up to this frame will not change any more. */
  directedFrame = 0;
  private readonly annotations = new Annotations();
  private readonly ports = new Map<string, Port>();
  /** The frames after `directedFrame`. */
  private readonly undirected: FrameRecord[] = [];

  constructor(private readonly options: AnalysisOptions = {}) {}

  /** Nothing about the frames up to this one will change any more. */
  get settledFrame(): number {
    let settled = this.directedFrame;
    for (const { idle } of this.ports.values()) {
      if (this.isAwaited(idle.openPoll)) settled = Math.min(settled, idle.openPoll - 1);
    }
    return settled;
  }

  write(record: CaptureRecord): void {
    const port = this.port(record.port);
    if (record.kind === 'frame') this.addFrame(port, record);
    else if (record.kind === 'port') {
      for (const { address, modulo } of record.stations ?? []) stationAt(port, address).state(modulo);
    }
  }

  /** Stops waiting for more frames to tell the directions, as a live line must from time to time. */
  decideDirections(): void {
    this.decideThrough(this.lastFrame);
  }

  /** Settles every frame, at the end of the input. */
  finish(): void {
    this.decideDirections();
    for (const { idle } of this.ports.values()) idle.openPoll = 0;
  }

  describe(n: number, record: FrameRecord): AnalyzedFrame {
    return this.annotations.describe(n, record);
  }

  /** In order of their first frames. Cheap enough to ask for every second. */
  findings(): Finding[] {
    return [];
  }

  /** Of every frame so far, forgotten ones included. Cheap enough to ask for every second. */
  statistics(): Statistics {
    return { frames: this.lastFrame, badFcs: 0, durationS: 0, timeline: { start: 0, stepS: 1, steps: 0 }, ports: [] };
  }

  isIdle(n: number): boolean {
    return this.annotations.isIdle(n);
  }

  forgetBefore(n: number): void {
    this.annotations.forgetBefore(n);
  }

  private addFrame(port: Port, frame: FrameRecord): void {
    const n = ++this.lastFrame;
    const station = stationAt(port, frame.bytes[0] ?? 0);
    station.learn(frame, this.options.modulo ?? station.modulo);
    const modulo = this.options.modulo ?? station.modulo;
    this.annotations.add(n, modulo, this.options.profile ?? station.profile);

    if (frame.direction === undefined && !port.directions) {
      port.directions = new DirectionFinder(this.annotations);
      if (port.lastFrame) port.directions.advance(port.lastFrame, modulo);
    }
    port.lastFrame = frame;
    if (port.directions) port.directions.add(n, frame, modulo);
    else this.annotations.setDirection(n, frame.direction!);

    if (!port.directions && this.undirected.length === 0) this.follow(port, frame);
    else if (this.undirected.push(frame) >= 2 * LOOK_AHEAD_FRAMES) this.decideThrough(n - LOOK_AHEAD_FRAMES);
  }

  private decideThrough(n: number): void {
    for (const { directions } of this.ports.values()) directions?.decideThrough(n);
    for (const frame of this.undirected.splice(0, n - this.directedFrame)) this.follow(this.port(frame.port), frame);
  }

  private follow({ idle }: Port, frame: FrameRecord): void {
    if (!this.isAwaited(idle.openPoll)) idle.openPoll = 0;
    idle.follow(this.describe(++this.directedFrame, frame));
  }

  /** A port that falls silent after a poll must not hold back the others for ever. */
  private isAwaited(poll: number): boolean {
    return poll !== 0 && this.directedFrame - poll < LOOK_AHEAD_FRAMES;
  }

  private port(name: string): Port {
    let port = this.ports.get(name);
    if (!port) {
      const stations = new Array<StationSettings | undefined>(256);
      port = { stations, idle: new IdleFinder(this.annotations), directions: undefined, lastFrame: undefined };
      this.ports.set(name, port);
    }
    return port;
  }
}

function stationAt(port: Port, address: number): StationSettings {
  return (port.stations[address] ??= new StationSettings());
}
