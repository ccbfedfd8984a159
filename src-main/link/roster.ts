import type { StationSettings } from '../../src-shared/config/model.ts';
import type { PortContext } from './port.ts';
import type { Station } from './station.ts';

type StationClass<T> = new (settings: StationSettings, port: PortContext) => T;

/** The stations of a port, in the order in which they were added. */
export class Roster<Drop extends Station = Station, Broadcast extends Station = Station> {
  readonly stations: (Drop | Broadcast)[] = [];
  /** All but the broadcast terminal. */
  readonly drops: Drop[] = [];
  broadcast: Broadcast | undefined;

  constructor(
    private readonly port: PortContext,
    private readonly DropClass: StationClass<Drop>,
    private readonly BroadcastClass: StationClass<Broadcast>,
  ) {}

  add(settings: StationSettings): void {
    if (settings.broadcast) {
      this.broadcast = new this.BroadcastClass(settings, this.port);
      this.stations.push(this.broadcast);
    } else {
      const drop = new this.DropClass(settings, this.port);
      this.drops.push(drop);
      this.stations.push(drop);
    }
  }

  remove(station: Station): void {
    if (this.broadcast === station) this.broadcast = undefined;
    for (const list of [this.stations, this.drops]) {
      const index = list.findIndex((member) => member === station);
      if (index >= 0) list.splice(index, 1);
    }
  }

  dropAt(address: number | undefined): Drop | undefined {
    return this.drops.find((drop) => drop.address === address);
  }
}
