// The line that the window shows until the user opens one: a host and its drops, on an emulated cable.
import { sleep } from '../../../src-shared/base/clock.ts';
import { SeededRandom } from '../../../src-shared/base/random.ts';
import { messageOf } from '../../../src-shared/base/user-error.ts';
import { type TerminalConfig, muxConfig, portConfig, stationSettings } from '../../../src-shared/config/model.ts';
import { type Cable, EmulatedCables } from '../../adapters/emulated/cables.ts';
import { realClock } from '../../system/real-clock.ts';
import { pairCableName } from '../check-port.ts';
import type { Mux } from '../contract.ts';
import { type MuxOptions, startMux } from '../start-mux.ts';
import { Conversation } from './conversation.ts';
import { ACCOUNTS, JOBS, STOCK } from './screens.ts';
import { script } from './script.ts';

export interface DemoOptions extends MuxOptions {
  seed?: number;
}

const HOST_PORT = '0:0';
const DROP_PORT = '0:1';
export const DEMO_PORTS = [HOST_PORT, DROP_PORT];

/** The one without an application is dead: nothing answers at its address. */
const DROPS = [
  { address: 0xc1, name: 'Branch 3174', application: ACCOUNTS },
  { address: 0xc2, name: 'Warehouse 3274', application: STOCK },
  { address: 0xc3, name: 'Operations 3276', application: JOBS },
  { address: 0xc4, name: 'Depot 3174', application: undefined },
];

const NOISE = { firstAtMs: 2500, leastGapMs: 20_000, mostGapMs: 45_000, bitErrorRate: 1e-3, checkMs: 20 };

/** Primaries have the ZLUs from 1 and secondaries those from 11, as in HP's sample. */
function endsOf(
  { address, name }: (typeof DROPS)[number],
  index: number,
): Record<'host' | 'controller', TerminalConfig> {
  const primary = stationSettings('primary', address, { t1Ms: 500, n2: 3 });
  const secondary = stationSettings('secondary', address, { pollTimeoutMs: 10_000, controlledRts: true });
  return {
    host: { zlu: 1 + index, port: HOST_PORT, name, station: primary },
    controller: { zlu: 11 + index, port: DROP_PORT, name, station: secondary },
  };
}

export async function startDemo({ seed = 1, ...options }: DemoOptions = {}): Promise<Mux> {
  const { clock = realClock, cables = new EmulatedCables(clock), log } = options;
  const drops = DROPS.map((drop, index) => ({ ...drop, ...endsOf(drop, index) }));
  const config = muxConfig({
    systemName: 'Demo line (emulated)',
    ports: DEMO_PORTS.map((name) => portConfig(name, { rateBps: 19_200, encoding: 'nrzi', idlePauseMs: 100 })),
    terminals: [
      ...drops.map(({ host }) => host),
      ...drops.flatMap((drop) => (drop.application ? [drop.controller] : [])),
    ],
  });
  const mux = await startMux(config, { ...options, clock, cables });
  for (const { zlu } of config.terminals) mux.request(zlu, 'enable');

  const conversations = drops.flatMap(({ host, controller, application, address }) => {
    const random = new SeededRandom(seed * 256 + address);
    return application ? [new Conversation(mux, { host, controller }, () => script(application, random)).run()] : [];
  });
  const ended = new AbortController();
  mux.closing.addEventListener('abort', () => ended.abort());
  const noise = addNoise(mux, cables.cable(pairCableName(HOST_PORT)), new SeededRandom(seed), ended.signal);
  Promise.all([noise, Promise.all(conversations).finally(() => ended.abort())]).catch((error: unknown) =>
    log?.write('demo', 'failure', messageOf(error)),
  );
  return mux;
}

/** Now and then the cable turns noisy, until that has damaged a frame. */
async function addNoise(mux: Mux, cable: Cable, random: SeededRandom, signal: AbortSignal): Promise<void> {
  const damaged = (): number => mux.snapshot().ports.reduce((sum, { framesDamaged }) => sum + framesDamaged, 0);
  await sleep(mux.clock, NOISE.firstAtMs, signal);
  while (!signal.aborted) {
    const before = damaged();
    cable.setBitErrorRate(NOISE.bitErrorRate, random.integer(1, 2 ** 30));
    while (!signal.aborted && damaged() === before) await sleep(mux.clock, NOISE.checkMs, signal);
    cable.setBitErrorRate(0);
    await sleep(mux.clock, random.integer(NOISE.leastGapMs, NOISE.mostGapMs), signal);
  }
}
