import { UserError } from '../../../src-shared/base/user-error.ts';
import { LIMITS } from '../../../src-shared/config/model.ts';
import type { PortSnapshot } from '../../../src-shared/status/snapshot.ts';
import { type Argument, integer, optional } from '../arguments.ts';
import { type CommandContext, command } from '../command.ts';
import { faultLine } from '../fault-lines.ts';
import { type Column, cardAndPort, headingLine, rowLine, zeroPadded } from './table.ts';

export const cardArgument = (help: string): Argument<number> => integer(help, ...LIMITS.card);

const COLUMNS: Column<PortSnapshot>[] = [
  { heading: 'Port', cell: (port) => port.config.name },
  { heading: 'Role.....', cell: (port) => port.role },
  { heading: 'Rx.Frames', cell: (port) => port.framesReceived, alignRight: true },
  { heading: 'Tx.Frames', cell: (port) => port.framesSent, alignRight: true },
  { heading: 'Damaged', cell: (port) => port.framesDamaged, alignRight: true },
  { heading: 'Lost', cell: (port) => port.framesLost, alignRight: true },
  { heading: 'Load', cell: (port) => `${Math.round(100 * (port.load.at(-1) ?? 0))}%`, alignRight: true },
  { heading: 'Line................', cell: (port) => port.description },
];

async function showPort(context: CommandContext, port: PortSnapshot): Promise<void> {
  await context.print(rowLine(COLUMNS, port));
  const signals = Object.entries(port.signals).map(([name, on]) => `${name.toUpperCase()} ${on ? 'on' : 'off'}`);
  if (port.unavailable) await context.print(`     Unavailable: ${port.unavailable}`, 'bad');
  else if (signals.length > 0) await context.print(`     ${signals.join(', ')}`, 'faint');
  if (port.lentTo) await context.print(`     In use by ${port.lentTo}`, 'warning');
  for (const fault of port.faults) await context.print(`     ${faultLine(fault)}`, 'warning');
}

export const PORT_DISPLAYS = [
  command({
    name: 'MX',
    summary: 'Show cards and their ports',
    example: 'mx 0',
    arguments: {
      card1: optional(cardArgument('The first card; left out, every card')),
      card2: optional(cardArgument('The last card; left out, the first alone')),
    },
    async run({ card1, card2 = card1 }, context) {
      const all = context.mux.config.cards;
      const cards = all.filter(({ number }) => number >= (card1 ?? 0) && number <= (card2 ?? Infinity));
      if (cards.length === 0) {
        throw new UserError(`no such card. The mux has ${all.map(({ number }) => number).join(', ') || 'none'}`);
      }
      const { ports } = context.mux.snapshot();
      for (const { number, type, slot } of cards) {
        await context.print(`Mux ${zeroPadded(number, 2)}: ${type} in slot ${slot}`);
        await context.print(headingLine(COLUMNS), 'faint');
        for (const port of ports) if (cardAndPort(port.config.name).card === number) await showPort(context, port);
      }
    },
  }),
];
