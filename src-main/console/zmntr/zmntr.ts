import type { Mux } from '../../mux/contract.ts';
import type { Utility } from '../command.ts';
import { COMMON_COMMANDS } from '../common-commands.ts';
import { PORT_DISPLAYS } from './port-displays.ts';
import { REQUESTS } from './requests.ts';
import { TERMINAL_DISPLAYS } from './terminal-displays.ts';

export function openZmntr(mux: Mux): Utility {
  const { systemName } = mux.config;
  return {
    prompt: 'ZMNTR> ',
    timestamps: false,
    greeting: [`ZCOM Monitor${systemName && ` for ${systemName}`}. ?? lists the commands.`],
    commands: [...TERMINAL_DISPLAYS, ...PORT_DISPLAYS, ...REQUESTS, ...COMMON_COMMANDS],
  };
}
