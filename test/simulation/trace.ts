// What one observer saw of a run, and the faults that were really injected.
import { computeFcs } from '../../src-shared/frame/fcs.ts';

const START_MS = Date.UTC(2026, 0, 1);
const PORT = 'sim';

export class Trace {
  records = [];
  faults = [];
  #frames = 0;

  /**
   * The `primary` sees its own frames as it sent them, and the answers as they arrive. A `monitor` sees every frame as
   * its receiver does: damaged, late or not at all. Without a view only the faults are kept.
   */
  constructor(clock, view, { rateBps }, stations) {
    this.clock = clock;
    this.view = view;
    if (!view) return;
    const known = stations.map(({ address, modulo, window }) => ({ address, modulo, window }));
    const facts = { description: `Simulated · ${rateBps}`, rateBps, startStop: false };
    this.#write({ kind: 'port', ...facts, stations: view === 'primary' ? known : [] });
  }

  get nowUs() {
    return Math.round((START_MS + this.clock.nowMs()) * 1000);
  }

  fault(kind, facts) {
    const fault = { kind, timeUs: this.nowUs, afterFrame: this.#frames, ...facts };
    this.faults.push(fault);
    return fault;
  }

  event(event) {
    if (this.view) this.#write({ kind: 'event', ...event });
  }

  left(flight) {
    if (this.view === 'primary' && flight.direction === 'command') this.#frame(flight, flight.original);
  }

  arrived(flight) {
    if (!this.view || (this.view === 'primary' && flight.direction === 'command')) return;
    this.#frame(flight, flight.bytes, flight.damage);
  }

  #frame({ direction, original, fault }, bytes, damage) {
    const state =
      damage === 'aborted'
        ? { fcs: 'absent', damage }
        : damage
          ? { fcs: 'bad', receivedFcs: computeFcs(original) }
          : { fcs: 'good' };
    this.#write({ kind: 'frame', direction, bytes, ...state });
    this.#frames++;
    if (fault) fault.frame = this.#frames;
  }

  #write(record) {
    this.records.push({ ...record, timeUs: this.nowUs, port: PORT });
  }
}
