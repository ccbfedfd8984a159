import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Command } from 'commander';
import { nearestName } from '../../../../src-shared/base/text.ts';
import { UserError } from '../../../../src-shared/base/user-error.ts';
import { examples } from '../arguments.ts';
import { tell } from '../terminal.ts';

function refuseMissing(file: string, program: Command): never {
  const names = program.commands.map((command) => command.name());
  const meant = /^\w+$/.test(file) ? nearestName(file, names) : undefined;
  throw new UserError(
    meant ? `there is no command or file ${file}; did you mean ${meant}?` : `there is no file ${file}`,
  );
}

async function openWindow(file: string | undefined, _: unknown, program: Command): Promise<void> {
  if (file !== undefined && !existsSync(file)) refuseMissing(file, program);
  if (program.args.length > 1) throw new UserError('give one file to open');
  // Loaded here, because every subcommand loads this file too.
  const { launchElectron } = await import('../launch-electron.ts');
  const launch = await launchElectron(file === undefined ? [] : [resolve(file)]);
  if ('exitStatus' in launch) {
    process.exitCode = launch.exitStatus;
    return;
  }
  tell(`${launch.obstacle}, so the window is served to a browser instead.`);
  const { serveWindow } = await import('../../web/serve-window.ts');
  await serveWindow({ file });
}

export default new Command('zscope')
  .description('Line analyzer, test station and terminal for SDLC. Without a command, it opens the window.')
  .argument('[file]', 'a capture or an .answ configuration (default: the demo line)')
  .enablePositionalOptions()
  // So that a mistyped command is answered with the right name, whatever follows it.
  .passThroughOptions()
  .allowExcessArguments()
  .helpCommand(true)
  .addHelpText('after', examples('zscope', 'zscope line3.pcapng', 'zscope help decode'))
  .action(openWindow);
