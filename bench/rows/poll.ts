// Poll to final on loopback TCP: a secondary in an engine that records it, beside a bare echo server.
import { confine, coresOf } from '../live/cores.ts';
import { configuration, withEngine } from '../live/engine.ts';
import { Poller, listeningSecondary, microseconds, startEchoServer } from '../live/poller.ts';
import { type Figure, median, percentile } from '../row.ts';
import { freePort } from '../../test/support/free-port.ts';

/** The two sides take turns, so that both meet the same state of the machine. */
const POLLS_PER_TURN = 500;
const WARM_UP_TURNS = 20;
const TURNS = 100;

interface Placement {
  name: string;
  client: number[];
  servers: number[];
  targets?: Pick<Figure, 'must' | 'aim'>;
}

async function timePolls(pollers: Poller[], turns: number): Promise<number[][]> {
  const times = pollers.map((): number[] => []);
  for (let turn = 0; turn < turns; turn++) {
    for (const [side, poller] of pollers.entries()) {
      for (let count = 0; count < POLLS_PER_TURN; count++) times[side]!.push(await poller.poll());
    }
  }
  return times;
}

const describe = (times: number[]): string =>
  `${microseconds(median(times))} (99th percentile ${microseconds(percentile(times, 0.99))})`;

/** Waking a process on another core can take longer than all the rest, so the targets hold with both sides placed alike. */
function placementsOn(cores: number[]): Placement[] {
  const [first, second] = [cores.slice(0, 1), cores.slice(1, 2)];
  const targets = { must: 2, aim: 1.2 };
  return [
    { name: "on the client's core", client: first, servers: first, targets },
    { name: 'on another core', client: first, servers: second, targets },
    { name: 'wherever the scheduler puts each side', client: cores, servers: cores },
  ].filter(({ servers }) => servers.length > 0);
}

export default async function (folder: string): Promise<Figure[]> {
  const tcpPort = await freePort();
  const { port, terminal } = listeningSecondary(tcpPort);
  const cores = coresOf(process.pid);
  return withEngine(folder, configuration([port], [terminal]), async (engine) => {
    await engine.enableAll();
    const station = await Poller.connect(tcpPort);
    await station.setMode();
    const echoServer = startEchoServer(engine.commands);
    const echo = await Poller.ofEchoServer(echoServer);
    await timePolls([station, echo], WARM_UP_TURNS);

    const figures: Figure[] = [];
    for (const { name, client, servers, targets } of placementsOn(cores)) {
      confine(process.pid, client);
      for (const { child } of [engine.server, echoServer]) confine(child.pid!, servers);
      const [ours, peer] = (await timePolls([station, echo], TURNS)) as [number[], number[]];
      figures.push({
        work: `Poll to final on loopback TCP, median, ${name}`,
        ours: describe(ours),
        peer: `Node echo server: ${describe(peer)}`,
        ...{ value: median(ours) / median(peer), unit: '×', better: 'lower', ...targets },
      });
    }
    return figures;
  }).finally(() => confine(process.pid, cores));
}
