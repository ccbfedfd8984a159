import { UserError } from '../../../src-shared/base/user-error.ts';
import { LIMITS } from '../../../src-shared/config/model.ts';
import {
  type MessageCounts,
  type TerminalSnapshot,
  type TerminalState,
  formatErrorRate,
} from '../../../src-shared/status/snapshot.ts';
import { cited } from '../../../src-shared/tester/words.ts';
import { integer, optional, restOfLine, unquoted } from '../arguments.ts';
import { type CommandContext, command } from '../command.ts';
import type { Tone } from '../screen.ts';
import { ZLU_RANGE_OR_ALL, terminalsIn } from '../terminals.ts';
import { cardArgument } from './port-displays.ts';
import { type Column, cardAndPort, headingLine, rowLine, zeroPadded } from './table.ts';

type Row = MessageCounts & Record<'zlu' | 'card' | 'port' | 'name' | 'state', string>;

const COLUMNS: Column<Row>[] = [
  { heading: 'ZLU#', cell: (row) => row.zlu },
  { heading: 'Mx', cell: (row) => row.card },
  { heading: 'p:sc', cell: (row) => row.port },
  { heading: 'Terminal Description..', cell: (row) => row.name, cutToFit: true },
  { heading: 'Rx.Mes', cell: (row) => row.received, alignRight: true },
  { heading: 'Tx.Mes', cell: (row) => row.sent, alignRight: true },
  { heading: 'Error', cell: (row) => row.errors, alignRight: true },
  { heading: 'E.Rate', cell: formatErrorRate, alignRight: true },
  { heading: 'State.......', cell: (row) => row.state },
];

const TOTALS_LABELS = { zlu: '****', card: '**', port: '**', name: 'Message totals', state: '************' };

const STATE_TONES: Partial<Record<TerminalState, Tone>> = {
  Down: 'bad',
  'Dn,Sending': 'bad',
  Unavailable: 'bad',
  'Up,SendSusp': 'warning',
  Deactivated: 'warning',
};

function rowOf(terminal: TerminalSnapshot): Row {
  const { zlu, name } = terminal.config;
  const { card, port } = cardAndPort(terminal.config.port);
  // An SDLC port has no subchannels.
  return { ...terminal, zlu: zeroPadded(zlu, 4), card: zeroPadded(card, 2), port: `${port}:00`, name };
}

async function showTerminals(context: CommandContext, terminals: readonly TerminalSnapshot[]): Promise<void> {
  const total = (count: keyof MessageCounts): number => terminals.reduce((sum, terminal) => sum + terminal[count], 0);
  const totals = { ...TOTALS_LABELS, received: total('received'), sent: total('sent'), errors: total('errors') };
  await context.print(headingLine(COLUMNS), 'faint');
  for (const terminal of terminals) await context.print(rowLine(COLUMNS, rowOf(terminal)), STATE_TONES[terminal.state]);
  await context.print(rowLine(COLUMNS, totals));
}

export const TERMINAL_DISPLAYS = [
  command({
    name: 'TT',
    summary: 'Show terminals with their counters and states',
    example: 'tt 1 20',
    arguments: { ...ZLU_RANGE_OR_ALL, name: optional(restOfLine('Only those whose description contains this'), '') },
    run({ name, ...range }, context) {
      const part = unquoted(name);
      const terminals = terminalsIn(context.mux, range).filter(({ config }) =>
        config.name.toLowerCase().includes(part.toLowerCase()),
      );
      if (terminals.length === 0) throw new UserError(`none of these terminals has ${cited(part)} in its description`);
      return showTerminals(context, terminals);
    },
  }),
  command({
    name: 'PT',
    summary: 'Show the terminals on a port',
    example: 'pt 0:1',
    arguments: {
      card: cardArgument('The card'),
      port: optional(integer('The port; left out, every port of the card', ...LIMITS.port)),
    },
    run({ card, port }, context) {
      const terminals = terminalsIn(context.mux, { zlu1: undefined }).filter(({ config }) => {
        const place = cardAndPort(config.port);
        return place.card === card && place.port === (port ?? place.port);
      });
      const wanted = port === undefined ? `card ${card}` : `port ${card}:${port}`;
      if (terminals.length === 0) throw new UserError(`${wanted} has no terminals. MX shows the ports`);
      return showTerminals(context, terminals);
    },
  }),
];
