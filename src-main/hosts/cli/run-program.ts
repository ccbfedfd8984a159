import { type Command, CommanderError } from 'commander';
import { UserError, messageOf } from '../../../src-shared/base/user-error.ts';
import { errorCode } from '../../system/system-error.ts';
import { EXIT_BAD_INPUT, tell } from './terminal.ts';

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

/** Turns whatever goes wrong into a message and an exit status. */
export async function runProgram(name: string, load: (args: string[]) => Command | Promise<Command>): Promise<void> {
  process.stdout.on('error', (error) => {
    // A reader that has seen enough, such as head, is no failure.
    if (errorCode(error) !== 'EPIPE') report(name, error);
    process.exit();
  });
  process.stderr.on('error', () => undefined);
  try {
    const args = process.argv.slice(2);
    const program = await load(args);
    throwInsteadOfExiting(program);
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    report(name, error);
  }
}
