// CN's request SE: new parameters for a disabled terminal.
import { UserError } from '../../../src-shared/base/user-error.ts';
import { checkConfig } from '../../../src-shared/config/checks.ts';
import { LIMITS, type TerminalConfig, portName } from '../../../src-shared/config/model.ts';
import {
  DEVICE_TYPES,
  DEVICE_TYPE_NAMES,
  type DeviceType,
  HIGHEST_POLL_WORD,
  deviceTypeOf,
  stationFromWords,
  wordsFromStation,
} from '../../../src-shared/config/words.ts';
import { type Arguments, integer, optional, wholeWord } from '../arguments.ts';
import type { CommandContext } from '../command.ts';
import { describeStation } from '../describe-config.ts';
import { cardAndPort } from '../zmntr/table.ts';

export interface Parameters {
  port: number | undefined;
  type: DeviceType | undefined;
  poll: number | undefined;
  select: number | undefined;
  option: number | undefined;
}

export const PARAMETERS: Arguments<Parameters> = {
  port: optional(integer("SE: a port of the terminal's card", ...LIMITS.port)),
  type: optional(wholeWord('SE: the device type', DEVICE_TYPE_NAMES)),
  poll: optional(integer('SE: the poll word', 0, HIGHEST_POLL_WORD)),
  select: optional(integer('SE: the select word', 0, 0xffff)),
  option: optional(integer("SE: in place of the type's option word", 0, 0xff)),
};

function withParameters(old: TerminalConfig, { port, type, poll, select, option }: Parameters): TerminalConfig {
  const before = old.written ?? { ...wordsFromStation(old.station), deviceType: deviceTypeOf(old.station) };
  const written = {
    applicationData: [],
    ...before,
    deviceType: type ?? before.deviceType,
    poll: poll ?? before.poll,
    select: select ?? before.select,
    option: option ?? (type ? DEVICE_TYPES[type] : before.option),
  };
  // The words do not hold these.
  const { modulo, rej, xid, window } = old.station;
  const station = { ...stationFromWords(written), modulo, rej, xid, ...(select === undefined && { window }) };
  return { ...old, port: port === undefined ? old.port : portName(cardAndPort(old.port).card, port), station, written };
}

export async function setTerminal(context: CommandContext, old: TerminalConfig, parameters: Parameters): Promise<void> {
  const { mux } = context;
  const terminal = withParameters(old, parameters);
  const terminals = [...mux.config.terminals.filter(({ zlu }) => zlu !== old.zlu), terminal];
  const problems = checkConfig({ ...mux.config, terminals }).filter(({ subject }) => subject === terminal);
  const error = problems.find(({ severity }) => severity === 'error');
  if (error) throw new UserError(error.message);
  await mux.configureTerminal(terminal);
  for (const { message } of problems) await context.print(message, 'warning');
  await context.note(`ZLU ${terminal.zlu} set: port ${terminal.port}, ${describeStation(terminal.station)}`);
}
