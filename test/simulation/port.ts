import { createLink } from '../../src-main/link/create-link.ts';
import { LinkDriver } from '../../src-main/mux/link-driver.ts';
import { opposite } from '../../src-shared/frame/record.ts';

/** The production stations of one port, under the production driver. */
export class SimulatedPort {
  #addresses;
  #driver;

  /** `outputs` are the driver's, each with this port as its first argument. */
  constructor(clock, settings, outputs) {
    Object.assign(this, { clock, settings, outputs, stations: settings.stations, role: settings.stations[0].role });
    this.sends = this.role === 'primary' ? 'command' : 'response';
    this.hears = opposite(this.sends);
    this.#addresses = new Set(this.stations.map(({ address }) => address));
    this.restart();
  }

  /** As if its program had been killed and started again. */
  restart() {
    this.#driver?.stop();
    this.#driver = new LinkDriver(createLink(this.settings), this.clock, {
      transmit: (burst) => this.outputs.transmit(this, burst),
      cancelTransmit: () => this.outputs.cancelTransmit(this),
      event: (event) => this.outputs.event(this, event),
    });
  }

  has(address) {
    return this.#addresses.has(address);
  }

  run(action) {
    this.#driver.run(action);
  }

  request(address, request) {
    this.run((link, nowMs) => link.request(address, request, nowMs));
  }

  enableAll() {
    for (const { address } of this.stations) this.request(address, 'enable');
  }

  get allUp() {
    return this.stations.every(({ address }) => this.#driver.link.station(address).up);
  }

  get errors() {
    return this.stations.reduce((sum, { address }) => sum + this.#driver.link.station(address).errors, 0);
  }
}
