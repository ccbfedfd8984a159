import type { Mux } from '../../mux/contract.ts';
import { type Utility, command } from '../command.ts';
import { COMMON_COMMANDS } from '../common-commands.ts';
import { TERMINAL_COMMANDS } from './control.ts';
import { entryCommands } from './entries.ts';
import { FOREIGN_COMMANDS } from './foreign.ts';
import { PORT_SETUP } from './port-setup.ts';
import { queueCommands } from './queue.ts';
import { receiveCommands } from './receive.ts';
import { sendCommands } from './send.ts';
import { testCommands } from './test-runs.ts';
import { TESTING_COMMANDS } from './testing.ts';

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
    commands: [
      ...receiveCommands(program),
      ...testCommands(program),
      ...sendCommands(program),
      ...queueCommands(program),
      ...TERMINAL_COMMANDS,
      ...entryCommands(program),
      PORT_SETUP,
      ...TESTING_COMMANDS,
      QUIET,
      ...COMMON_COMMANDS,
      ...FOREIGN_COMMANDS,
    ],
    close: () => program.close(),
  };
}
