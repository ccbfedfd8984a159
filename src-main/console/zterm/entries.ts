// What HP kept in its tables: a terminal's physical and logical entries, a ZLU's and a card's.
import { counted } from '../../../src-shared/base/text.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import type { TerminalSnapshot } from '../../../src-shared/status/snapshot.ts';
import type { Mux, Program } from '../../mux/contract.ts';
import { optional } from '../arguments.ts';
import { type Command, type CommandContext, command } from '../command.ts';
import { describePort, describeStation, writtenForm } from '../describe-config.ts';
import { ZLU_RANGE_OR_ALL, nameZlus, terminalsIn, zluArgument } from '../terminals.ts';
import { cardArgument } from '../zmntr/port-displays.ts';
import { cardAndPort } from '../zmntr/table.ts';

function physicalEntry({ config }: TerminalSnapshot): string[] {
  const { type, poll, select, option } = writtenForm(config);
  return [
    `ZLU ${config.zlu}: port ${config.port}, ${type}, poll ${poll}, select ${select}, option ${option}`,
    `  ${config.station.role}, ${describeStation(config.station)}`,
  ];
}

function logicalEntry({ config, receiver, queued }: TerminalSnapshot): string[] {
  const numbers = config.written?.applicationData.join(' ');
  return [
    `ZLU ${config.zlu}: "${config.name}", ${receiver ? `receiver ZLU ${receiver}` : 'no receiver'}, ${queued} waiting`,
    ...(numbers ? [`  For applications: ${numbers}`] : []),
  ];
}

function describeZlu(mux: Mux, program: Program, zlu: number): string {
  const { terminals } = mux.snapshot();
  const terminal = terminals.find(({ config }) => config.zlu === zlu);
  if (terminal) return `a terminal on port ${terminal.config.port}, ${terminal.state}`;
  const { terminalZlus, programZlus } = mux.config;
  if (zlu <= terminalZlus || zlu > terminalZlus + programZlus) return 'not in use';
  const sources = terminals.filter(({ receiver }) => receiver === zlu);
  const receives = `the receiver of ${sources.length > 0 ? nameZlus(sources) : 'no terminal'}`;
  if (zlu !== program.zlu) return `kept for a program, and ${receives}`;
  return `this zterm, with ${program.queued} of ${program.queueLimit} entries queued, and ${receives}`;
}

function cardEntry(mux: Mux, number: number): string[] {
  const card = mux.config.cards.find((candidate) => candidate.number === number);
  if (!card) throw new UserError(`there is no card ${number}`);
  const ports = mux.snapshot().ports.filter(({ config }) => cardAndPort(config.name).card === number);
  return [
    `Card ${number}: ${card.type} in slot ${card.slot}, ${counted(ports.length, 'port')} in use`,
    ...ports.map(({ config, role, description }) => `  ${describePort(config)}: ${role}, ${description}`),
  ];
}

async function printAll(context: CommandContext, lines: string[]): Promise<void> {
  for (const line of lines) await context.print(line);
}

export function entryCommands(program: Program): Command[] {
  return [
    command({
      name: 'DP',
      summary: 'Show the physical entry of terminals: port, words and timers',
      example: 'dp 1',
      arguments: ZLU_RANGE_OR_ALL,
      run: (range, context) => printAll(context, terminalsIn(context.mux, range).flatMap(physicalEntry)),
    }),
    command({
      name: 'DL',
      summary: 'Show the logical entry of terminals: name, receiver and numbers',
      example: 'dl 1',
      arguments: ZLU_RANGE_OR_ALL,
      run: (range, context) => printAll(context, terminalsIn(context.mux, range).flatMap(logicalEntry)),
    }),
    command({
      name: 'DZ',
      summary: 'Show what a ZLU stands for',
      example: 'dz 801',
      arguments: { zlu: optional(zluArgument('Left out, your own')) },
      run: ({ zlu = program.zlu }, context) => context.print(`ZLU ${zlu} is ${describeZlu(context.mux, program, zlu)}`),
    }),
    command({
      name: 'IT',
      summary: 'Show a card and how its ports are set',
      example: 'it 0',
      arguments: { card: optional(cardArgument('Its number'), 0) },
      run: ({ card }, context) => printAll(context, cardEntry(context.mux, card)),
    }),
  ];
}
