import type { Mux } from '../../mux/contract.ts';
import { type Utility, command } from '../command.ts';
import { COMMON_COMMANDS } from '../common-commands.ts';
import { TERMINAL_COMMANDS } from './control.ts';
import { receiveCommands } from './receive.ts';
import { sendCommands } from './send.ts';

const QUIET = command({
  name: 'DI',
  summary: 'Turn quiet on or off',
  details: ['Quiet leaves out confirmations and the echo of piped or filed commands.'],
  arguments: {},
  async run(_values, context) {
    if (!context.toggleQuiet()) await context.print('Quiet is off');
  },
});

export function openZterm(mux: Mux): Utility {
  const program = mux.openProgram();
  return {
    prompt: 'ZTERM> ',
    timestamps: true,
    greeting: ['ZCOM Interactive command utility', `Primary ZLU is ${program.zlu}`],
    commands: [...receiveCommands(program), ...sendCommands(program), ...TERMINAL_COMMANDS, QUIET, ...COMMON_COMMANDS],
    close: () => program.close(),
  };
}
