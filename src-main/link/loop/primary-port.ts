import type { StationSettings } from '../../../src-shared/config/model.ts';
import { encodeFrame } from '../../../src-shared/frame/control.ts';
import { ALL_STATIONS_ADDRESS } from '../../../src-shared/frame/record.ts';
import { BroadcastSender } from '../broadcast.ts';
import type { Burst } from '../contract.ts';
import type { Discipline, PortContext } from '../port.ts';
import { ReplyTimer } from '../reply-timer.ts';
import type { Station } from '../station.ts';
import type { Timer } from '../timers.ts';
import { LoopPrimaryStation } from './primary-station.ts';

const POLL = encodeFrame({ address: ALL_STATIONS_ADDRESS, type: 'UP', pf: false });

/** The primary of a loop. Each burst has the frames for all stations, then one poll and the go-ahead. */
export class LoopPrimaryPort implements Discipline {
  readonly stations: readonly Station[];
  private readonly drops: readonly LoopPrimaryStation[];
  private readonly broadcast: BroadcastSender | undefined;
  private readonly pacing: Timer;
  /** Where the terminals disagree, the loop has the shortest pacing and the longest T1. */
  private readonly pacingMs: number;
  private readonly slowest: StationSettings;
  /** Runs until the go-ahead is back. On a broken loop it never is. */
  private readonly t1: ReplyTimer;

  constructor(port: PortContext) {
    this.stations = port.settings.stations.map(
      (settings) => new (settings.broadcast ? BroadcastSender : LoopPrimaryStation)(settings, port),
    );
    this.drops = this.stations.filter((station) => station instanceof LoopPrimaryStation);
    this.broadcast = this.stations.find((station) => station instanceof BroadcastSender);
    const inLoop = port.settings.stations.filter(({ loop }) => loop);
    this.pacingMs = Math.min(...inLoop.map(({ loopPacingMs }) => loopPacingMs));
    this.slowest = inLoop.reduce((a, b) => (b.t1Ms > a.t1Ms ? b : a));
    this.pacing = port.timers.add();
    this.t1 = new ReplyTimer(port, () => {});
  }

  nextBurst(): Burst | undefined {
    if (this.pacing.running || this.t1.running || !this.stations.some(({ enabled }) => enabled)) return undefined;
    const frames = this.broadcast?.takeTurn() ?? [];
    for (const drop of this.drops) drop.write(frames);
    frames.push(POLL);
    this.pacing.start(this.pacingMs);
    return { frames, goAhead: true };
  }

  sent(): void {
    this.broadcast?.settle('IO_OK');
    this.t1.start(this.slowest, this.stations.length);
  }

  interrupted(): void {
    this.broadcast?.settle('IO_TX_TMOUT');
    this.t1.stop();
  }

  frame(bytes: Uint8Array): void {
    this.drops.find(({ address }) => address === bytes[0])?.receive(bytes);
    this.t1.frameEnded();
  }

  receiving(): void {
    this.t1.receiving();
  }

  damagedFrame(): void {
    this.t1.frameEnded();
  }

  goAhead(): void {
    this.t1.stop();
  }
}
