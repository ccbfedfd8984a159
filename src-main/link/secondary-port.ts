import { parseControl } from '../../src-shared/frame/control.ts';
import { ALL_STATIONS_ADDRESS } from '../../src-shared/frame/record.ts';
import { BroadcastReceiver } from './broadcast.ts';
import type { Burst } from './contract.ts';
import type { Discipline, PortContext } from './port.ts';
import { SecondaryStation } from './secondary-station.ts';
import type { Station } from './station.ts';

/** Secondaries on a point-to-point or multipoint line: each speaks when it is polled. */
export class SecondaryPort implements Discipline {
  readonly stations: readonly Station[];
  private readonly drops: readonly SecondaryStation[];
  private readonly broadcast: BroadcastReceiver | undefined;
  /** The station polled last. An answer to an earlier poll would only collide with its answer. */
  private polled: SecondaryStation | undefined;
  private sender: SecondaryStation | undefined;

  constructor(port: PortContext) {
    this.stations = port.settings.stations.map(
      (settings) => new (settings.broadcast ? BroadcastReceiver : SecondaryStation)(settings, port),
    );
    this.drops = this.stations.filter((station) => station instanceof SecondaryStation);
    this.broadcast = this.stations.find((station) => station instanceof BroadcastReceiver);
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
    if (bytes[0] === ALL_STATIONS_ADDRESS) this.broadcast?.receive(bytes);
    const station = this.drops.find(({ address }) => address === bytes[0]) ?? this.answersForAll(bytes);
    station?.receive(bytes);
    if (station?.hasTurn) this.giveTurnTo(station);
  }

  private giveTurnTo(station: SecondaryStation | undefined): void {
    if (this.polled && this.polled !== station) this.polled.hasTurn = false;
    this.polled = station;
  }

  private answersForAll(bytes: Uint8Array): SecondaryStation | undefined {
    if (bytes[0] !== ALL_STATIONS_ADDRESS || this.drops.length !== 1) return undefined;
    const control = parseControl(bytes, 8, 'command');
    return control?.pf && (control.type === 'XID' || control.type === 'TEST') ? this.drops[0] : undefined;
  }
}
