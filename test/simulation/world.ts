import { SeededRandom } from '../../src-shared/base/random.ts';
import { VirtualClock } from '../support/virtual-clock.ts';
import { FrameFaults } from './frame-faults.ts';
import { Ledger } from './ledger.ts';
import { Line } from './line.ts';
import { LoopLine } from './loop-line.ts';
import { SimulatedPort } from './port.ts';
import { Referee } from './referee.ts';
import { chooseScenario, cycleMs, stationsOf } from './scenario.ts';
import { Trace } from './trace.ts';

/** Everything in one run: the ports, their line and those who watch them. */
export class World {
  clock = new VirtualClock();
  ledger = new Ledger();
  /** Unsolicited, from both ends. */
  statuses = [];

  constructor(scenario, random, view) {
    Object.assign(this, { scenario, random });
    const primaries = stationsOf(scenario, 'primary');
    this.trace = new Trace(this.clock, view, scenario, primaries);
    this.referee = new Referee(scenario);
    this.frameFaults = new FrameFaults(this);
    this.line = new (scenario.loop ? LoopLine : Line)(this);
    this.primary = this.#createPort(primaries);
    this.secondaries = dealOut(stationsOf(scenario, 'secondary'), scenario).map((list) => this.#createPort(list));
    this.ports = [...this.secondaries, this.primary];
  }

  send(port, address, length, priority = 'high') {
    const message = this.ledger.add(port, address, length, priority);
    port.run((link, nowMs) => link.send(address, message, nowMs));
    return message;
  }

  /** Says whether the condition came to hold in time. */
  runUntil(condition, limitMs) {
    const endMs = this.clock.nowMs() + limitMs;
    while (!condition()) {
      if (this.clock.step(endMs)) continue;
      this.clock.advance(endMs - this.clock.nowMs());
      return false;
    }
    return true;
  }

  #createPort(stations) {
    const { scenario, line } = this;
    const { rateBps, idlePauseMs } = scenario;
    // HP's 33 s where that is not many cycles, since each cycle costs time to simulate.
    const slowPollMs = Math.min(33_000, 10 * cycleMs(scenario));
    return new SimulatedPort(
      this.clock,
      { stations, rateBps, idlePauseMs, slowPollMs },
      {
        transmit: (port, burst) => line.transmit(port, burst),
        cancelTransmit: (port) => line.cancel(port),
        event: (port, event) => this.#handle(port, event),
      },
    );
  }

  #handle(port, event) {
    if (event.kind === 'received') return this.ledger.received(port, event);
    if (event.kind === 'completed') return this.ledger.completed(event);
    const { address, status, down } = event;
    this.statuses.push({ timeUs: this.trace.nowUs, role: port.role, address, status, down });
    if (port.role === 'primary' && status === 'IO_OK') this.referee.modeSet(port, address);
  }
}

/** A point-to-point line with one drop, every option off, and the given changes to that. */
export function plainWorld(changes) {
  const plain = { loop: false, drops: 1, modulo: 8, window: 7, duplex: 'full', rateBps: 64_000, delayMs: 0, n2: 7 };
  const options = { rej: false, broadcast: false, remotePowerControl: false, noSlowPoll: false, impatient: false };
  const random = new SeededRandom(1);
  const overrides = { ...plain, ...options, t1Ms: 100, idlePauseMs: 50, faults: [], ...changes };
  return new World(chooseScenario(random, overrides), random, changes.view);
}

/** Each port gets a share of the drops, and a broadcast terminal if there is one. */
function dealOut(stations, { secondaryPorts, drops }) {
  const count = Math.min(secondaryPorts, drops);
  return Array.from({ length: count }, (_, port) =>
    stations.filter(({ broadcast }, index) => broadcast || index % count === port),
  );
}
