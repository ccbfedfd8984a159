// The entry of every command. A `zscope` subcommand is one file in commands/, an HP tool one file in tools/.
import type { Command } from 'commander';
import { version } from '../../../package.json';
import { runProgram } from './run-program.ts';

type Loaders = Record<string, () => Promise<Command>>;

const subcommands: Loaders = import.meta.glob<Command>('./commands/*.ts', { import: 'default' });
const tools: Loaders = import.meta.glob<Command>('./tools/*.ts', { import: 'default' });

async function loadProgram(name: string, args: readonly string[]): Promise<Command> {
  const program = (await tools[`./tools/${name}.ts`]!()).version(version);
  if (name !== 'zscope') return program;
  // Loading only the subcommand that was named keeps the start quick.
  const named = subcommands[`./commands/${args[0]}.ts`];
  for (const load of named ? [named] : Object.values(subcommands)) program.addCommand(await load());
  return program;
}

export function run(name: string): Promise<void> {
  return runProgram(name, (args) => loadProgram(name, args));
}
