// Whole processes, timed from outside.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { median } from '../row.ts';

export type CommandLine = [program: string, ...args: string[]];

export interface Cost {
  seconds: number;
  peakMiB: number;
}

const RUNS = 5;
/** With this set, Node parses a file of certificates as it starts, which zscope never uses. */
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

export const zscope = (...args: string[]): CommandLine => [
  process.execPath,
  join(import.meta.dirname, '../../bin/zscope.js'),
  ...args,
];

/** Without name resolution, which would only slow it. */
export const tshark = (file: string, ...args: string[]): CommandLine => ['tshark', '-n', '-r', file, ...args];

export const describeCost = ({ seconds, peakMiB }: Cost): string =>
  `${seconds.toFixed(2)} s, ${Math.round(peakMiB)} MiB`;

/** Its output is thrown away. GNU time reports the memory. */
export async function costOf(command: CommandLine): Promise<Cost> {
  const startMs = performance.now();
  const child = spawn('time', ['-f', '%M', ...command], { env, stdio: ['ignore', 'ignore', 'pipe'] });
  const [messages] = await Promise.all([text(child.stderr), once(child, 'exit')]);
  if (child.exitCode !== 0) throw new Error(`${command.join(' ')} failed:\n${messages}`);
  const peakKiB = Number(messages.trimEnd().split('\n').at(-1));
  return { seconds: (performance.now() - startMs) / 1000, peakMiB: peakKiB / 1024 };
}

/** The commands take turns, so that a slow spell of the machine costs them alike. */
export async function medianCosts<Commands extends CommandLine[]>(
  ...commands: Commands
): Promise<{ [Index in keyof Commands]: Cost }> {
  const costs = commands.map((): Cost[] => []);
  for (let run = 0; run < RUNS; run++) {
    for (const [index, command] of commands.entries()) costs[index]!.push(await costOf(command));
  }
  return costs.map((runs) => ({
    seconds: median(runs.map(({ seconds }) => seconds)),
    peakMiB: median(runs.map(({ peakMiB }) => peakMiB)),
  })) as { [Index in keyof Commands]: Cost };
}

export async function eachLineOf([program, ...args]: CommandLine, take: (line: string) => void): Promise<void> {
  const child = spawn(program, args, { env });
  const lines = createInterface({ input: child.stdout }).on('line', take);
  const [messages] = await Promise.all([text(child.stderr), once(lines, 'close'), once(child, 'exit')]);
  if (child.exitCode !== 0) throw new Error(`${program} failed:\n${messages}`);
}
