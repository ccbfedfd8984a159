import { parseControl } from '../../src-shared/frame/control.ts';
import { ALL_STATIONS_ADDRESS } from '../../src-shared/frame/record.ts';
import { BroadcastReceiver } from './broadcast.ts';
import type { Burst } from './contract.ts';
import type { Discipline, PortContext } from './port.ts';
import { Roster } from './roster.ts';
import { SecondaryStation } from './secondary-station.ts';

/** Secondaries on a point-to-point or multipoint line: each speaks when it is polled. */
export class SecondaryPort implements Discipline {
  readonly roster: Roster<SecondaryStation, BroadcastReceiver>;
  /** The station polled last. An answer to an earlier poll would only collide with its answer. */
  private polled: SecondaryStation | undefined;
  private sender: SecondaryStation | undefined;

  constructor(port: PortContext) {
    this.roster = new Roster(port, SecondaryStation, BroadcastReceiver);
  }

  nextBurst(): Burst | undefined {
    if (!this.polled?.hasTurn) return undefined;
    this.sender = this.polled;
    return { frames: this.sender.takeTurn() };
  }

  sent(): void {
    this.sender?.stoppedSending();
    this.sender = undefined;
  }

  interrupted(): void {
    this.sent();
    this.giveTurnTo(undefined);
  }

  frame(bytes: Uint8Array): void {
    if (bytes[0] === ALL_STATIONS_ADDRESS) this.roster.broadcast?.receive(bytes);
    const station = this.roster.dropAt(bytes[0]) ?? this.answersForAll(bytes);
    if (this.polled && station !== this.polled && bytes[0] !== ALL_STATIONS_ADDRESS) this.polled.plan.multipoint = true;
    station?.receive(bytes);
    if (station?.hasTurn) this.giveTurnTo(station);
  }

  private giveTurnTo(station: SecondaryStation | undefined): void {
    if (this.polled && this.polled !== station) this.polled.hasTurn = false;
    this.polled = station;
  }

  private answersForAll(bytes: Uint8Array): SecondaryStation | undefined {
    if (bytes[0] !== ALL_STATIONS_ADDRESS || this.roster.drops.length !== 1) return undefined;
    const control = parseControl(bytes, 8, 'command');
    return control?.pf && (control.type === 'XID' || control.type === 'TEST') ? this.roster.drops[0] : undefined;
  }
}
