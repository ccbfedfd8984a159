import type { StationSettings } from '../../../src-shared/config/model.ts';
import { encodeFrame } from '../../../src-shared/frame/control.ts';
import { ALL_STATIONS_ADDRESS } from '../../../src-shared/frame/record.ts';
import { BroadcastSender } from '../broadcast.ts';
import type { Burst } from '../contract.ts';
import type { Discipline, PortContext } from '../port.ts';
import { Roster } from '../roster.ts';
import { ReplyTimer } from '../reply-timer.ts';
import type { Timer } from '../timers.ts';
import { LoopPrimaryStation } from './primary-station.ts';

const POLL = encodeFrame({ address: ALL_STATIONS_ADDRESS, type: 'UP', pf: false });

/** The primary of a loop. Each burst has the frames for all stations, then one poll and the go-ahead. */
export class LoopPrimaryPort implements Discipline {
  readonly roster: Roster<LoopPrimaryStation, BroadcastSender>;
  private readonly pacing: Timer;
  /** The settings that time the burst in progress. */
  private slowest: StationSettings | undefined;
  /** Runs until the go-ahead is back. On a broken loop it never is. */
  private readonly t1: ReplyTimer;

  constructor(port: PortContext) {
    this.roster = new Roster(port, LoopPrimaryStation, BroadcastSender);
    this.pacing = port.timers.add();
    this.t1 = new ReplyTimer(port, () => {});
  }

  nextBurst(): Burst | undefined {
    const { stations, drops, broadcast } = this.roster;
    if (this.pacing.running || this.t1.running || !stations.some(({ enabled }) => enabled)) return undefined;
    const frames = broadcast?.takeTurn() ?? [];
    for (const drop of drops) drop.write(frames);
    frames.push(POLL);
    // Where the terminals disagree, the loop has the shortest pacing and the longest T1.
    const timing = (drops.length > 0 ? drops : stations).map(({ settings }) => settings);
    this.pacing.start(Math.min(...timing.map(({ loopPacingMs }) => loopPacingMs)));
    this.slowest = timing.reduce((a, b) => (b.t1Ms > a.t1Ms ? b : a));
    return { frames, goAhead: true };
  }

  sent(): void {
    this.roster.broadcast?.settle('IO_OK');
    this.t1.start(this.slowest!, this.roster.stations.length);
  }

  interrupted(): void {
    this.roster.broadcast?.settle('IO_TX_TMOUT');
    this.t1.stop();
  }

  frame(bytes: Uint8Array): void {
    this.roster.dropAt(bytes[0])?.receive(bytes);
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
