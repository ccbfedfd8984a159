// One run: traffic and faults, then a clean line on which everything must recover.
import { PRIORITIES } from '../../src-main/link/contract.ts';
import { SeededRandom } from '../../src-shared/base/random.ts';
import { chooseScenario, cycleMs, frameMs } from './scenario.ts';
import { Upsets } from './upsets.ts';
import { Violation } from './violation.ts';
import { World } from './world.ts';

/** A reset that a fault left owing can cost a link its first probe, and the news of it the second. */
const PROBE_ROUNDS = 3;
/** Far more than any run needs to recover, so that a livelock on a fast line ends soon. */
const RECOVERY_FRAMES = 200_000;

/**
 * Runs a seed. `overrides` replaces any choice of `chooseScenario`, as in `{ faults: [] }` or `{ faults: ['loss'] }`.
 * With `view`, `primary` or `monitor`, `records` holds what that port saw.
 *
 * Each of `faults` has `kind`, `timeUs` and `afterFrame`, the number of frames recorded before it. One that hit a frame
 * has `direction`, `address`, the `bytes` as sent, and `frame`, its number from 1, if the view recorded it. One that
 * lasted has `endUs`. `violation` is the first broken assertion, if any.
 */
export function simulate(seed, { view, ...overrides } = {}) {
  const random = new SeededRandom(seed);
  const scenario = chooseScenario(random, overrides);
  const world = new World(scenario, random, view);
  let violation;
  try {
    for (const port of world.ports) port.enableAll();
    disturb(world);
    recover(world);
    if (world.trace.faults.length === 0 && !scenario.impatient) checkFlawless(world);
  } catch (error) {
    const { assertion = 'no-exception', message, stack } = error;
    violation = { assertion, message: error instanceof Violation ? message : stack, atMs: world.clock.nowMs() };
  }
  const { trace, statuses, ledger, line } = world;
  const completions = ledger.messages.map(({ status }) => status);
  return {
    scenario,
    records: trace.records,
    faults: trace.faults,
    statuses,
    completions,
    frames: line.frames,
    violation,
  };
}

function disturb(world) {
  const { random, scenario, line } = world;
  const upsets = new Upsets(world);
  const longestWaitMs = 4 * (scenario.t1Ms + cycleMs(scenario));
  for (let step = 0; step < scenario.steps; step++) {
    if (random.chance(0.5)) queueMessages(world);
    upsets.strike();
    const frames = line.frames + random.integer(0, 12 + scenario.drops);
    world.runUntil(() => line.frames >= frames, longestWaitMs);
    // So that the next step may come in the middle of a frame.
    world.clock.advance(random.next() * frameMs(3, scenario.rateBps));
  }
  upsets.endAll();
  world.frameFaults.stop();
}

function queueMessages(world) {
  const { random, scenario } = world;
  const port = random.chance(0.5) ? world.primary : random.pick(world.secondaries);
  const { address, broadcast } = random.pick(port.stations);
  if (broadcast && port.role === 'secondary') return;
  const count = random.chance(0.06) ? scenario.window + 2 : random.integer(1, 4);
  for (let sent = 0; sent < count; sent++) {
    world.send(port, address, random.integer(0, scenario.longestMessage), random.pick(PRIORITIES));
  }
}

function recover(world) {
  const { scenario, ledger, line, ports } = world;
  const { drops, n2, t1Ms, longestMessage } = scenario;
  const lastFrame = line.frames + RECOVERY_FRAMES;
  const limitMs = 120_000 + 4 * drops * (n2 + 2) * t1Ms + 4 * (ledger.open + 10) * cycleMs(scenario, longestMessage);
  const reach = (condition) => world.runUntil(() => condition() || line.frames > lastFrame, limitMs) && condition();
  const drain = () => {
    if (reach(() => ledger.open === 0)) return;
    const { id, address, sender } = ledger.messages.find(({ status }) => status === undefined);
    throw new Violation('queues-drain', address, `the ${sender.role}'s message ${id} never completed`);
  };

  drain();
  for (let round = 1; ; round++) {
    if (!reach(() => ports.every((port) => port.allUp))) {
      throw new Violation('links-come-up', undefined, 'a terminal stayed down on a clean line');
    }
    const probes = ports.flatMap((port) =>
      port.stations.filter(({ broadcast }) => !broadcast).map(({ address }) => world.send(port, address, 0)),
    );
    drain();
    const failed = probes.find(({ status }) => status !== 'IO_OK');
    if (!failed) return;
    if (round === PROBE_ROUNDS) {
      throw new Violation('links-come-up', failed.address, `a message on a clean line got ${failed.status}`);
    }
  }
}

function checkFlawless({ ledger, statuses, ports }) {
  const flaw = [...ledger.messages, ...statuses].find(({ status }) => status !== 'IO_OK');
  if (flaw) throw new Violation('flawless', flaw.address, `${flaw.status} without any fault`);
  if (ports.some(({ errors }) => errors > 0)) {
    throw new Violation('flawless', undefined, 'a timeout or a retransmission without any fault');
  }
}
