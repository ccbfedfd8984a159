import type { Mux } from '../../mux/contract.ts';
import type { Utility } from '../command.ts';
import { COMMON_COMMANDS } from '../common-commands.ts';
import { Listing } from './listing.ts';
import { LOOPBACK } from './loopback.ts';
import { PORT_DISPLAYS } from './port-displays.ts';
import { repeatable } from './repeat.ts';
import { REQUESTS } from './requests.ts';
import { CONFIGURATION_DISPLAY, settingsCommand } from './settings.ts';
import { TERMINAL_DISPLAYS } from './terminal-displays.ts';

export function openZmntr(mux: Mux): Utility {
  const { systemName } = mux.config;
  const listing = new Listing();
  return {
    prompt: 'ZMNTR> ',
    timestamps: false,
    greeting: [`ZCOM Monitor${systemName && ` for ${systemName}`}. ?? lists the commands.`],
    commands: [
      ...repeatable([...TERMINAL_DISPLAYS, CONFIGURATION_DISPLAY, ...PORT_DISPLAYS], listing),
      listing.command,
      settingsCommand(listing),
      ...REQUESTS,
      LOOPBACK,
      ...COMMON_COMMANDS,
    ],
  };
}
