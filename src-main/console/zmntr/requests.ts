import type { TerminalRequest } from '../../../src-shared/status/snapshot.ts';
import { type Command, command } from '../command.ts';
import { ZLU_RANGE, makeRequest, nameZlus, terminalsIn } from '../terminals.ts';

function requestCommand(name: string, alias: string, request: TerminalRequest, summary: string): Command {
  return command({
    name,
    aliases: [alias],
    summary,
    example: `${name.toLowerCase()} 1 20`,
    arguments: ZLU_RANGE,
    run: (range, context) => makeRequest(context, range, request),
  });
}

export const REQUESTS = [
  requestCommand('EN', 'SU', 'enable', 'Enable terminals: a primary connects, a secondary answers'),
  requestCommand('DI', 'SD', 'disable', 'Disable terminals: a primary sends DISC, a secondary falls silent'),
  requestCommand('AC', 'RE', 'activate', 'Activate terminals, so that they take messages again'),
  requestCommand('DE', 'FL', 'deactivate', 'Deactivate terminals: they answer RNR, and can still send'),
  command({
    name: 'RC',
    summary: 'Reset the message and error counters of terminals',
    example: 'rc 1 20',
    arguments: ZLU_RANGE,
    async run(range, context) {
      const terminals = terminalsIn(context.mux, range);
      for (const { config } of terminals) context.mux.resetCounters(config.zlu);
      await context.note(`Counters reset for ${nameZlus(terminals)}`);
    },
  }),
];
