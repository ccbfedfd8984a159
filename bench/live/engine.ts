// The built `zscope serve` on a configuration, which records its line as the desktop window does.
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Commands, type Running, until } from './commands.ts';
import { ApiClient } from './windows.ts';

export interface Usage {
  atMs: number;
  /** Of all threads, user and system. */
  cpuMs: number;
  rssBytes: number;
  /** The heap and the buffers. */
  liveBytes: number;
}

export class Engine {
  constructor(
    readonly commands: Commands,
    readonly server: Running,
    /** Of the window, token included. */
    readonly address: string,
    readonly client: ApiClient,
  ) {}

  async usage({ collectGarbage = false } = {}): Promise<Usage> {
    this.server.child.send({ collectGarbage });
    return (await once(this.server.child, 'message'))[0] as Usage;
  }

  async enableAll(): Promise<void> {
    // Secondaries first, so that no SNRM goes unanswered.
    for (const role of ['secondary', 'primary']) {
      for (const { config } of this.client.mux.terminals) {
        if (config.station.role === role) await this.client.api.live.request(config.zlu, 'enable');
      }
    }
  }

  allUp(): Promise<void> {
    return until('the links to come up', () => this.client.mux.terminals.every(({ state }) => state === 'Up'));
  }
}

/** The `.answ` text of one card. */
export function configuration(ports: string[], terminals: string[]): string {
  const card = ['Interface-Definition', 'Mux 0 0:0'];
  return ['TTGEN', ...card, 'Port-Definition', ...ports, 'Terminal-Definition', ...terminals, 'End$', ''].join('\n');
}

/** Throws unless the engine then stops cleanly. With ZSCOPE_BENCH_PROFILE, it leaves a CPU profile in that folder. */
export async function withEngine<Result>(
  folder: string,
  answ: string,
  work: (engine: Engine) => Promise<Result>,
): Promise<Result> {
  const commands = new Commands(mkdtempSync(join(folder, 'home-')));
  const file = join(commands.home, 'bench.answ');
  writeFileSync(file, answ);
  const profiles = process.env.ZSCOPE_BENCH_PROFILE;
  const flags = ['--expose-gc', `--import=${new URL('probe.js', import.meta.url)}`];
  if (profiles) flags.push('--cpu-prof', `--cpu-prof-dir=${profiles}`);
  try {
    const server = commands.start('zscope', ['serve', file], flags);
    const [address] = await server.shows(/http:\S+(?=\s)/);
    const result = await work(new Engine(commands, server, address, await ApiClient.connect(address)));
    await server.interrupt();
    return result;
  } finally {
    await commands.killAll();
    rmSync(commands.home, { recursive: true });
  }
}
