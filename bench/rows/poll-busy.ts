// Poll to final while the same engine opens and filters ten million frames. It runs a station of each role meanwhile.
import { linkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { captureFile } from '../inputs.ts';
import { until } from '../live/commands.ts';
import { type Engine, configuration, withEngine } from '../live/engine.ts';
import { Poller, listeningSecondary, microseconds, startEchoServer } from '../live/poller.ts';
import { mostStolenMsDuring } from '../live/stolen-time.ts';
import { type Figure, median, percentile } from '../row.ts';
import { freePort } from '../../test/support/free-port.ts';

const FRAMES = 10_000_000;
const FILE_NAME = 'ten-million.pcapng';
/** It must read every frame, and passes few. */
const FILTER = 'address == 0xc3 && type == "I"';
const T1_MS = 100;
const WARM_UP_MS = 3000;
const IDLE_MS = 5000;
const PRIMARY_ZLU = 2;

/** A poll every millisecond or so, for as long as the work lasts. */
async function timePollsDuring(poller: Poller, work: Promise<unknown>): Promise<number[]> {
  let isDone = false;
  const times: number[] = [];
  async function keepPolling(): Promise<void> {
    for (; !isDone; await sleep(1)) times.push(await poller.poll());
  }
  await Promise.all([keepPolling(), work.finally(() => (isDone = true))]);
  return times;
}

/** Asks for rows and the timeline as a window does, until the whole file has been through the filter. */
async function openAndFilter({ client }: Engine): Promise<void> {
  const opened = await client.api.files.open({ from: 'name', name: FILE_NAME });
  if (opened?.kind !== 'capture') throw new Error(`${FILE_NAME} was not opened as a capture`);
  const { captureId } = opened;
  for (const filter of ['', FILTER]) {
    const view = { captureId, filter, foldIdle: true };
    for (let isDone = false; !isDone;) {
      const state = client.capture(captureId);
      const [page] = await Promise.all([
        client.api.trace.rows(view, 0, 50),
        client.api.trace.timeline(view, 500),
        sleep(100),
      ]);
      isDone = state !== undefined && state.loading === undefined && page.building === undefined;
      if (isDone && (state?.lastFrame !== FRAMES || page.frameCount === 0)) {
        throw new Error(`${page.frameCount} of ${state?.lastFrame} frames are on show. ${state?.problem ?? ''}`);
      }
    }
  }
}

async function measure(engine: Engine, poller: Poller): Promise<Figure[]> {
  const { client } = engine;
  const echo = await Poller.ofEchoServer(startEchoServer(engine.commands));
  await timePollsDuring(poller, sleep(WARM_UP_MS));
  await client.api.live.resetCounters({});
  const idle = await timePollsDuring(poller, sleep(IDLE_MS));
  const startMs = performance.now();
  const working = openAndFilter(engine);
  // What an idle process suffers meanwhile is the machine's doing.
  const [busy, control, stolenMs] = await Promise.all([
    timePollsDuring(poller, working),
    timePollsDuring(echo, working),
    mostStolenMsDuring(working),
  ]);
  const stolen = stolenMs === undefined ? '' : `; longest stop by the host ${stolenMs} ms`;
  const seconds = ((performance.now() - startMs) / 1000).toFixed(1);

  const primary = client.mux.terminals.find(({ config }) => config.zlu === PRIMARY_ZLU)!;
  if (primary.state !== 'Up') throw new Error(`the engine's primary is ${primary.state}`);
  const work = 'Poll to final while 10 million frames are opened and filtered';
  const [busyP99, idleP99] = [percentile(busy, 0.99), percentile(idle, 0.99)];
  return [
    {
      work: `${work}: expiries of a T1 of ${T1_MS} ms`,
      ours: `${busy.length} polls in ${seconds} s, the slowest ${percentile(busy, 1).toFixed(1)} ms`,
      peer: `Node echo server meanwhile: the slowest ${percentile(control, 1).toFixed(1)} ms${stolen}`,
      value: busy.filter((ms) => ms >= T1_MS).length + primary.errors,
      ...{ unit: '', better: 'lower', must: 0 },
    },
    {
      work: `${work}: 99th percentile`,
      ours: `${microseconds(busyP99)} (median ${microseconds(median(busy))})`,
      peer: `Idle: ${microseconds(idleP99)} (median ${microseconds(median(idle))})`,
      ...{ value: busyP99 / idleP99, unit: '×', better: 'lower', aim: 2 },
    },
  ];
}

export default async function (folder: string): Promise<Figure[]> {
  const file = captureFile(folder, { mix: 'polls', format: 'pcapng', frames: FRAMES });
  const [secondaryPort, primaryPort] = [await freePort(), await freePort()];
  const { port, terminal } = listeningSecondary(secondaryPort);
  const answ = configuration(
    [port, `Port 0:1 RS232 2048000 Ext SDLC x1 NRZ\nLine "listen:${primaryPort}"\nIdle-Pause 5`],
    // This select word has a T1 of 100 ms.
    [terminal, `Term ${PRIMARY_ZLU} 0:1 HDLCNRM.P 00C1H 0477H 0 0 0 0 0 "Primary"\nOption 80H`],
  );
  return withEngine(folder, answ, async (engine) => {
    const { commands, client } = engine;
    linkSync(file, join(commands.home, 'recordings', FILE_NAME));
    commands.start('zscope', ['station', 'secondary', '--line', `tcp:127.0.0.1:${primaryPort}`, '--address', 'C1']);
    await engine.enableAll();
    await until('the primary to come up', () => client.mux.terminals.some(({ state }) => state === 'Up'));
    const poller = await Poller.connect(secondaryPort);
    await poller.setMode();
    return measure(engine, poller);
  });
}
