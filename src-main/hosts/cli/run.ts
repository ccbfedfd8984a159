// The entry of every command. A `zscope` subcommand is one file in commands/, an HP tool one file in tools/.
import { Command, CommanderError } from 'commander';
import { version } from '../../../package.json';
import { UserError, messageOf } from '../../../src-shared/base/user-error.ts';
import { errorCode } from '../../system/system-error.ts';
import { EXIT_BAD_INPUT, tell } from './terminal.ts';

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

function throwInsteadOfExiting(command: Command): void {
  command.exitOverride().showHelpAfterError('Add --help to see the options and an example.');
  command.commands.forEach(throwInsteadOfExiting);
}

function report(name: string, error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
    return;
  }
  if (process.env.ZSCOPE_DEBUG) throw error;
  const isOurFault = !(error instanceof UserError) && errorCode(error) === undefined;
  const hint = isOurFault ? ' (a fault in zscope; ZSCOPE_DEBUG=1 shows where)' : '';
  tell(`${name}: ${messageOf(error)}${hint}`);
  process.exitCode = EXIT_BAD_INPUT;
}

export async function run(name: string): Promise<void> {
  process.stdout.on('error', (error) => {
    // A reader that has seen enough, such as head, is no failure.
    if (errorCode(error) !== 'EPIPE') report(name, error);
    process.exit();
  });
  process.stderr.on('error', () => undefined);
  try {
    const args = process.argv.slice(2);
    const program = await loadProgram(name, args);
    throwInsteadOfExiting(program);
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    report(name, error);
  }
}
