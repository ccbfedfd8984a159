import { parseControl } from '../../../src-shared/frame/control.ts';
import { ALL_STATIONS_ADDRESS } from '../../../src-shared/frame/record.ts';
import { BroadcastReceiver } from '../broadcast.ts';
import type { Burst } from '../contract.ts';
import type { Discipline, PortContext } from '../port.ts';
import { Roster } from '../roster.ts';
import { LoopSecondaryStation } from './secondary-station.ts';

/** Neighbours on a loop, which answer a poll in one burst. The adapter holds it until the go-ahead comes. */
export class LoopSecondaryPort implements Discipline {
  readonly roster: Roster<LoopSecondaryStation, BroadcastReceiver>;
  readonly waitsForGoAhead = true;
  private polled: readonly LoopSecondaryStation[] = [];
  private sending = false;

  constructor(port: PortContext) {
    this.roster = new Roster(port, LoopSecondaryStation, BroadcastReceiver);
  }

  nextBurst(): Burst | undefined {
    if (this.polled.length === 0) return undefined;
    const frames: Uint8Array[] = [];
    for (const drop of this.polled) drop.answerPoll(frames);
    this.polled = [];
    this.sending = frames.length > 0;
    return this.sending ? { frames } : undefined;
  }

  sent(): void {
    this.sending = false;
  }

  interrupted(): void {
    this.sending = false;
    this.polled = [];
  }

  frame(bytes: Uint8Array): void {
    const toAll = bytes[0] === ALL_STATIONS_ADDRESS;
    const drop = this.roster.dropAt(bytes[0]);
    (toAll ? this.roster.broadcast : drop)?.receive(bytes);
    const control = parseControl(bytes, 8, 'command');
    if (control?.type !== 'UP') return;
    const addressed = toAll ? this.roster.drops : drop ? [drop] : [];
    if (control.pf) for (const station of addressed) station.hasTurn = station.enabled;
    // A burst that still waits for an earlier go-ahead will take this one.
    if (!this.sending) this.polled = addressed;
  }
}
