// Looking at terminals, and making requests of them.
import { hexByte } from '../../../src-shared/base/hex.ts';
import { describeStatus } from '../../../src-shared/status/codes.ts';
import { TERMINAL_REQUESTS, type TerminalSnapshot } from '../../../src-shared/status/snapshot.ts';
import { keyword } from '../arguments.ts';
import { command } from '../command.ts';
import { ZLU_RANGE, ZLU_RANGE_OR_ALL, makeRequest, terminalsIn } from '../terminals.ts';
import { MODE } from './send.ts';
import { PARAMETERS, setTerminal } from './set-terminal.ts';

function statusLines(terminal: TerminalSnapshot): string[] {
  const { config, state, received, sent, errors, queued, receiver, lastStatus, replies } = terminal;
  const { role, address } = config.station;
  return [
    `ZLU ${config.zlu}${config.name && ` "${config.name}"`}: ${state}`,
    `  Port ${config.port}, ${role}, address ${hexByte(address)}, ${receiver ? `receiver ZLU ${receiver}` : 'no receiver'}`,
    `  Received ${received}, sent ${sent}, waiting ${queued}, errors ${errors}`,
    ...(replies ? [`  Automatic replies: ${replies}`] : []),
    ...(lastStatus ? [`  Last status: ${describeStatus(lastStatus)}`] : []),
  ];
}

export const TERMINAL_COMMANDS = [
  command({
    name: 'ST',
    summary: 'Show the status of terminals',
    example: 'st 1',
    arguments: ZLU_RANGE_OR_ALL,
    async run(range, context) {
      for (const line of terminalsIn(context.mux, range).flatMap(statusLines)) await context.print(line);
    },
  }),
  command({
    name: 'CN',
    summary: 'Enable, disable, activate, deactivate or set terminals',
    details: ['SE changes the parameters given of a disabled terminal, as in cn 1,,se,,,,0043H'],
    example: 'cn 1 20 en',
    arguments: {
      ...ZLU_RANGE,
      request: keyword('What to do', [...TERMINAL_REQUESTS, 'set']),
      mode: { ...MODE, help: 'It has no effect: the result is always shown' },
      ...PARAMETERS,
    },
    async run(values, context) {
      if (values.request !== 'set') return makeRequest(context, values, values.request);
      for (const { config } of terminalsIn(context.mux, values)) await setTerminal(context, config, values);
    },
  }),
];
