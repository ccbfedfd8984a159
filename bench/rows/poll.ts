// Poll to final on loopback TCP: a secondary in an engine that records it, beside a bare echo server.
import { configuration, withEngine } from '../live/engine.ts';
import { Poller, listeningSecondary, microseconds } from '../live/poller.ts';
import { type Figure, median, percentile } from '../row.ts';
import { freePort } from '../../test/support/free-port.ts';

/** The two sides take turns, so that both meet the same state of the machine. */
const POLLS_PER_TURN = 500;
const WARM_UP_TURNS = 20;
const TURNS = 100;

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

export default async function (folder: string): Promise<Figure[]> {
  const tcpPort = await freePort();
  const { port, terminal } = listeningSecondary(tcpPort);
  return withEngine(folder, configuration([port], [terminal]), async (engine) => {
    await engine.enableAll();
    const station = await Poller.connect(tcpPort);
    await station.setMode();
    const echo = await Poller.ofEchoServer(engine.commands);

    await timePolls([station, echo], WARM_UP_TURNS);
    const [ours, peer] = (await timePolls([station, echo], TURNS)) as [number[], number[]];
    return [
      {
        work: 'Poll to final on loopback TCP, median',
        ours: describe(ours),
        peer: `Node echo server: ${describe(peer)}`,
        value: median(ours) / median(peer),
        unit: '×',
        better: 'lower',
        must: 2,
        aim: 1.2,
      },
    ];
  });
}
