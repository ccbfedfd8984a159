// How the mux and its terminals are configured.
import type { TerminalConfig } from '../../../src-shared/config/model.ts';
import { type Command, command } from '../command.ts';
import { describeStation, writtenForm } from '../describe-config.ts';
import { ZLU_RANGE_OR_ALL, terminalsIn } from '../terminals.ts';
import type { Listing } from './listing.ts';
import { type Column, headingLine, rowLine, zeroPadded } from './table.ts';

const COLUMNS: Column<TerminalConfig>[] = [
  { heading: 'ZLU#', cell: ({ zlu }) => zeroPadded(zlu, 4) },
  { heading: 'Port', cell: ({ port }) => port },
  { heading: 'Type.......', cell: (terminal) => writtenForm(terminal).type },
  { heading: 'Poll.', cell: (terminal) => writtenForm(terminal).poll },
  { heading: 'Select', cell: (terminal) => writtenForm(terminal).select },
  { heading: 'Opt', cell: (terminal) => writtenForm(terminal).option },
  { heading: 'In force', cell: ({ station }) => describeStation(station) },
];

export const CONFIGURATION_DISPLAY = command({
  name: 'DC',
  summary: 'Show the configuration of terminals',
  example: 'dc 1 20',
  arguments: ZLU_RANGE_OR_ALL,
  async run(range, context) {
    const terminals = terminalsIn(context.mux, range);
    await context.print(headingLine(COLUMNS), 'faint');
    for (const { config } of terminals) await context.print(rowLine(COLUMNS, config));
  },
});

export function settingsCommand(listing: Listing): Command {
  return command({
    name: 'SET',
    summary: 'Show the settings of the mux and of this console',
    arguments: {},
    async run(_values, context) {
      const { config } = context.mux;
      const settings = {
        'System-Name': `"${config.systemName}"`,
        'Terminal-ZLU': config.terminalZlus,
        'Program-ZLU': config.programZlus,
        'Queue-Limit': config.queueLimit,
        'Transmit-Limit': config.transmitLimit,
        'Unack-Limit': config.unackLimitBytes,
        'List file': listing.file?.name ?? 'none',
      };
      for (const [name, value] of Object.entries(settings)) await context.print(`${name.padEnd(15)} ${value}`);
    },
  });
}
