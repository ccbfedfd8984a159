// Decides the fate of each frame.
import { parseControl } from '../../src-shared/frame/control.ts';
import { FRAME_FAULTS } from './scenario.ts';

export class FrameFaults {
  constructor({ scenario, random, trace, referee }) {
    Object.assign(this, { scenario, random, trace, referee });
    this.kinds = scenario.faults.filter((kind) => FRAME_FAULTS.includes(kind));
  }

  stop() {
    this.kinds = [];
  }

  /** As the frame starts to leave. */
  strike(flight) {
    const { random, scenario } = this;
    if (this.kinds.length === 0 || !random.chance(scenario.faultRate)) return;
    const kind = random.pick(this.kinds);
    if (kind === 'bad-nr') return void (flight.forge = true);
    if (kind === 'loss') flight.lost = true;
    else if (kind === 'bit-error') this.damage(flight);
    else if (kind === 'late') flight.extraMs = scenario.t1Ms * (1 + 1.5 * random.next());
    // A poll and its answer may both be held up.
    else flight.extraMs = 0.2 * scenario.t1Ms * random.next();
    this.note(kind, flight, flight.extraMs > 0 && { delayMs: flight.extraMs });
  }

  damage(flight) {
    flight.damage = 'bad-fcs';
    flight.bytes = flight.original.slice();
    flight.bytes[this.random.integer(0, flight.bytes.length - 1)] ^= 1 << this.random.integer(0, 7);
  }

  /** A faulty peer's N(R), under a good FCS. Only as the frame arrives is it known which numbers are invalid. */
  forge(flight) {
    const { modulo } = this.scenario;
    if (parseControl(flight.bytes, modulo, flight.direction).nr === undefined) return;
    const receiver = flight.direction === 'command' ? 'secondary' : 'primary';
    const nr = this.referee.invalidNr(receiver, flight.bytes[0], this.random);
    if (nr === undefined) return;
    const bytes = (flight.bytes = flight.original.slice());
    if (modulo === 8) bytes[1] = (bytes[1] & 0x1f) | (nr << 5);
    else bytes[2] = (bytes[2] & 1) | (nr << 1);
    this.note('bad-nr', flight);
  }

  note(kind, flight, facts) {
    const { direction, original } = flight;
    flight.fault = this.trace.fault(kind, { direction, address: original[0], bytes: original, ...facts });
  }
}
