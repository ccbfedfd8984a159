// What a seed stands for: a line, its stations, and the kinds of fault that it will suffer.
import { stationSettings } from '../../src-shared/config/model.ts';
import { ALL_STATIONS_ADDRESS } from '../../src-shared/frame/record.ts';

/** These hit single frames. `delay` keeps the round trip below T1, and `late` does not. */
export const FRAME_FAULTS = ['loss', 'bit-error', 'delay', 'late', 'bad-nr'];
/** These strike at a moment, and most last a while. */
export const UPSETS = ['cable-pull', 'primary-restart', 'secondary-restart', 'busy', 'disable'];
export const FAULT_KINDS = [...FRAME_FAULTS, ...UPSETS];

const DUPLEX_OPTIONS = { half: { halfDuplex: true }, full: {}, simultaneous: { twoWaySimultaneous: true } };

/** With the FCS and one flag. */
export function frameMs(byteCount, rateBps) {
  return ((byteCount + 3) * 8000) / rateBps;
}

/** Every choice is drawn even where it is overridden, so that an override changes nothing else. */
export function chooseScenario(random, overrides = {}) {
  const choose = (name, drawn) => overrides[name] ?? drawn;
  const loop = choose('loop', random.chance(0.15));
  const unlessLoop = (value, onLoop) => (loop ? onLoop : value);
  const modulo = unlessLoop(choose('modulo', random.pick([8, 8, 128])), 8);
  const rateBps = choose('rateBps', random.pick([1200, 9600, 9600, 64_000, 2_048_000]));
  const longestMessage = choose('longestMessage', random.pick([8, 40, 40, 256, 1024]));
  const delayMs = choose('delayMs', random.pick([0, 0, 1, 5, 40]));
  const shortestT1Ms = 100 * Math.ceil((4 * delayMs + 2 * frameMs(longestMessage + 3, rateBps) + 1) / 100);
  const faultShare = random.pick([0, 0.2, 0.2, 0.5, 0.5, 0.5, 1, 1]);
  const drawnFaults = FAULT_KINDS.filter(() => random.chance(faultShare));
  // A ring stores no bits, so nothing on it comes late.
  const faults = choose('faults', drawnFaults).filter((kind) => !loop || (kind !== 'late' && kind !== 'delay'));
  return {
    loop,
    drops: choose('drops', random.integer(1, random.pick([1, 2, 4, 4, 8, 32]))),
    /** The drops are dealt out to this many ports at most, which restart one at a time. */
    secondaryPorts: choose('secondaryPorts', random.integer(1, 4)),
    /** With `mixed` the drops take the three modes in turn. */
    duplex: unlessLoop(choose('duplex', random.pick([...Object.keys(DUPLEX_OPTIONS), 'mixed'])), 'half'),
    modulo,
    window: Math.min(modulo - 1, choose('window', random.pick([1, modulo - 1, random.integer(1, modulo - 1)]))),
    rej: unlessLoop(choose('rej', random.chance(0.4)), false),
    broadcast: choose('broadcast', random.chance(0.25)),
    remotePowerControl: choose('remotePowerControl', random.chance(0.15)),
    noSlowPoll: choose('noSlowPoll', random.chance(0.15)),
    n2: choose('n2', random.pick([1, 2, 4, 7, 15])),
    t1Ms: choose('t1Ms', shortestT1Ms * random.pick([1, 1, 3])),
    loopPacingMs: choose('loopPacingMs', 100 + 50 * random.integer(0, 7)),
    idlePauseMs: choose('idlePauseMs', random.pick([0, 50, 50, 500, 3000])),
    /** The secondaries' poll timer is so short that faults can make it expire. */
    impatient: choose('impatient', random.chance(0.3)) && faults.length > 0,
    rateBps,
    /** One way. */
    delayMs,
    longestMessage,
    faults,
    /** The chance that a frame is hit, and that a step brings an upset. */
    faultRate: choose('faultRate', random.pick([0.01, 0.03, 0.1, 0.3])),
    /** A step queues messages or brings an upset, and then a few frames pass. */
    steps: choose('steps', 60),
  };
}

/** How long it takes to go round all the drops, with a message each way if asked. */
export function cycleMs({ drops, delayMs, rateBps, idlePauseMs, loop, loopPacingMs }, messageBytes = 0) {
  return drops * 2 * (delayMs + frameMs(3 + messageBytes, rateBps)) + (loop ? loopPacingMs : idlePauseMs);
}

/** The settings of one role's stations, the broadcast terminal last. */
export function stationsOf(scenario, role) {
  const { modulo, window, rej, n2, t1Ms, loop, loopPacingMs, remotePowerControl, noSlowPoll } = scenario;
  const pollTimeoutMs = scenario.impatient ? t1Ms + 4 * cycleMs(scenario, scenario.longestMessage) : 86_400_000;
  const shared = { modulo, window, rej, n2, loop, maxInfoBytes: Math.max(1024, scenario.longestMessage) };
  const duplexOf = (index) => DUPLEX_OPTIONS[scenario.duplex] ?? Object.values(DUPLEX_OPTIONS)[index % 3];
  const own = (index) =>
    role === 'primary' ? { t1Ms, loopPacingMs, remotePowerControl, noSlowPoll, ...duplexOf(index) } : { pollTimeoutMs };
  const stations = Array.from({ length: scenario.drops }, (_, index) =>
    stationSettings(role, 0xc1 + index, { ...shared, ...own(index) }),
  );
  if (scenario.broadcast) stations.push(stationSettings(role, ALL_STATIONS_ADDRESS, { window, broadcast: true }));
  return stations;
}
