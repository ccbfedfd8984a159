// Eight emulated ports that all send without a pause, while the engine records them and a window follows the trace.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Statistics } from '../../src-shared/decode/statistics.ts';
import { launchChromium } from '../../test/support/chromium.ts';
import { until } from '../live/commands.ts';
import { type Engine, configuration, withEngine } from '../live/engine.ts';
import { openWindow } from '../live/windows.ts';
import type { Figure } from '../row.ts';

const RATE_BPS = 2_048_000;
const MESSAGE_BYTES = 256;
/** Address, two bytes of control, the message and the FCS, with a zero in every 62 bits of random data, and a flag. */
const FRAME_BITS = (3 + MESSAGE_BYTES + 2) * 8 * (63 / 62) + 8;
/** From each port: 25 s of the line. */
const MESSAGES = 24_000;
const WARM_UP_MS = 5000;
const MEASURED_MS = 15_000;
const PORTS = [0, 1, 2, 3, 4, 5, 6, 7];

const ANSW = configuration(
  PORTS.map((port) => `Port 0:${port} V35 ${RATE_BPS} Int SDLC x1 NRZ`),
  PORTS.map((port) => {
    const device = port % 2 === 0 ? 'HDLCNRM.PT' : 'HDLCNRM.S';
    return `Term ${port + 1} 0:${port} ${device} 00C1H 2877H 0 0 0 0 0 "Port ${port}"\nModulo 128\nWindow 32`;
  }),
);

const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);

/** The engine's share of a core, and the share of its line that the least busy port filled with new I-frames. */
async function measure(engine: Engine): Promise<{ core: number; line: number }> {
  async function sample(): Promise<{ atMs: number; cpuMs: number; sent: number[] }> {
    const { client } = engine;
    // The counters are exact only as they arrive.
    const stale = client.mux;
    await until('new counters', () => client.mux !== stale);
    return { sent: client.mux.terminals.map(({ sent }) => sent), ...(await engine.usage()) };
  }
  await until('every port to send', () => engine.client.mux.terminals.every(({ sent }) => sent > 0));
  await sleep(WARM_UP_MS);
  const before = await sample();
  await sleep(MEASURED_MS);
  const after = await sample();
  const elapsedMs = after.atMs - before.atMs;
  const fewest = Math.min(...after.sent.map((sent, index) => sent - before.sent[index]!));
  return { core: (after.cpuMs - before.cpuMs) / elapsedMs, line: (fewest * FRAME_BITS * 1000) / elapsedMs / RATE_BPS };
}

/** Reads the files back. Each message must be in them twice: as it left one port, and as it reached the other. */
async function countMissingFrames({ client, commands }: Engine): Promise<number> {
  await sleep(500);
  await client.api.live.setRecording(false);
  const folder = join(commands.home, 'recordings');
  let recorded = 0;
  for (const name of readdirSync(folder).filter((name) => name.endsWith('.pcapng'))) {
    const json = await commands.start('zscope', ['stats', '--json', join(folder, name)]).succeeds();
    recorded += sum((JSON.parse(json) as Statistics).ports.map(({ byType }) => byType.I ?? 0));
  }
  const trouble = sum(client.mux.ports.map(({ framesLost, framesDamaged }) => framesLost + framesDamaged));
  return Math.abs(2 * PORTS.length * MESSAGES - recorded) + trouble + client.recording.lostCount;
}

async function saturate(engine: Engine): Promise<Figure[]> {
  const { commands } = engine;
  const receiver = commands.type('zterm', `rc 1 ${PORTS.length}`, 'rv');
  await receiver.shows(/> ?rv/);
  const senders = PORTS.map((port) => commands.type('zterm', `tv ${port + 1} ${MESSAGE_BYTES} 0 ${MESSAGES}`));
  const { core, line } = await measure(engine);
  await Promise.all(senders.map((sender) => sender.succeeds()));
  const total = PORTS.length * MESSAGES;
  const verdict = await receiver.interrupt();
  if (
    !new RegExp(` ${total} messages received[^]* 0 lost, 0 repeated, 0 corrupt\n`).test(
      verdict.replaceAll(/(?<=\d),(?=\d)/g, ''),
    )
  ) {
    throw new Error(`${total} messages were sent, but RV says:\n${verdict}`);
  }
  const missing = await countMissingFrames(engine);
  const work = `8 ports at 2.048 Mbit/s, ${MESSAGE_BYTES}-byte messages`;
  return [
    {
      work: `${work}: line in use`,
      ours: 'new I-frames, on the least busy port',
      ...{ value: 100 * line, unit: ' %', better: 'higher', must: 95 },
    },
    {
      work: `${work}: frames lost`,
      ours: `${total} messages checked, ${2 * total} I-frames to record`,
      ...{ value: missing, unit: '', better: 'lower', must: 0 },
    },
    {
      work: `${work}: share of a core`,
      ours: 'recording, with a window attached',
      ...{ value: 100 * core, unit: ' %', better: 'lower', must: 50, aim: 20 },
    },
  ];
}

export default (folder: string): Promise<Figure[]> =>
  withEngine(folder, ANSW, async (engine) => {
    await engine.enableAll();
    await engine.allUp();
    const browser = await launchChromium();
    try {
      await openWindow(browser, engine.address);
      return await saturate(engine);
    } finally {
      await browser.close();
    }
  });
