// The faults that are not tied to a frame: cable pulls, restarts, busy receivers and disabled terminals.
import { TIMERS_MS } from '../../src-main/link/timers.ts';
import { UPSETS, cycleMs } from './scenario.ts';

export class Upsets {
  /** What ends each upset in progress, by what it affects. */
  #endings = new Map();

  constructor(world) {
    this.world = world;
    this.kinds = world.scenario.faults.filter((kind) => UPSETS.includes(kind));
  }

  strike() {
    const { random, scenario, primary, secondaries } = this.world;
    if (this.kinds.length === 0 || !random.chance(Math.max(0.04, scenario.faultRate / 2))) return;
    const kind = random.pick(this.kinds);
    if (kind === 'cable-pull') return this.#pullCable();
    if (kind === 'primary-restart') return this.#restart(kind, primary);
    if (kind === 'secondary-restart') return this.#restart(kind, random.pick(secondaries));
    const port = random.chance(0.4) ? primary : random.pick(secondaries);
    const { address } = random.pick(port.stations.filter(({ broadcast }) => !broadcast));
    const request = (name) => () => port.request(address, name);
    const fill = (full) => () => port.run((link, nowMs) => link.setReceiverFull(address, full, nowMs));
    const [begin, end] =
      kind === 'disable'
        ? [request('disable'), request('enable')]
        : random.pick([
            [fill(true), fill(false)],
            [request('deactivate'), request('activate')],
          ]);
    this.#during(`${port.role} ${address}`, kind, { role: port.role, address }, begin, end);
  }

  endAll() {
    for (const end of this.#endings.values()) end();
  }

  #pullCable() {
    const { line, random } = this.world;
    const how = random.pick(['open', 'stalled', 'reported']);
    this.#during(
      'cable',
      'cable-pull',
      { how },
      () => line.pull(how),
      () => line.plug(),
    );
  }

  #restart(kind, port) {
    const { line, ledger, scenario } = this.world;
    const kill = () => {
      line.cancel(port);
      // No primary could tell late answers to its predecessor from answers to itself.
      if (kind === 'primary-restart' && scenario.faults.includes('late')) line.loseAll();
      ledger.restarted(port);
      port.restart();
      line.tellOfCable(port);
    };
    const addresses = port.stations.map(({ address }) => address);
    this.#during(port, kind, { addresses }, kill, () => port.enableAll());
  }

  #during(subject, kind, facts, begin, end) {
    if (this.#endings.has(subject)) return;
    const { clock, trace, random, scenario } = this.world;
    const fault = trace.fault(kind, facts);
    const scaleMs = random.pick([0, cycleMs(scenario), scenario.t1Ms, scenario.t1Ms * scenario.n2, TIMERS_MS.busy]);
    const finish = () => {
      cancel();
      this.#endings.delete(subject);
      fault.endUs = trace.nowUs;
      end();
    };
    const cancel = clock.after(3 * scaleMs * random.next(), finish);
    this.#endings.set(subject, finish);
    begin();
  }
}
