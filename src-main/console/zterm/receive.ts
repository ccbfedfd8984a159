// Receiving for a time.
import { counted } from '../../../src-shared/base/text.ts';
import type { Delivery, Program } from '../../mux/contract.ts';
import { keyword, optional, seconds } from '../arguments.ts';
import { type Command, type CommandContext, command } from '../command.ts';
import { ZLU_RANGE, terminalsIn } from '../terminals.ts';
import { showDelivery } from './delivery-lines.ts';
import { deliveriesWithin } from './queue.ts';
import { RunChecker } from './test-messages.ts';

const RECEIVE_ARGUMENTS = {
  list: optional(keyword('Show each message, not only the count', ['list'])),
  activate: optional(keyword('First activate the terminals that you receive', ['activate'])),
  seconds: optional(seconds('How long; left out, until Ctrl-C')),
};

async function receive(
  program: Program,
  { list, activate, seconds }: { list?: string; activate?: string; seconds?: number },
  context: CommandContext,
  inspect?: (message: Extract<Delivery, { kind: 'message' }>) => Promise<void>,
): Promise<void> {
  const { mux } = context;
  const own = mux.snapshot().terminals.filter(({ receiver }) => receiver === program.zlu);
  if (own.length === 0) await context.note('You are the receiver of no terminal. RC makes you one');
  if (activate) for (const { config } of own) mux.request(config.zlu, 'activate');
  const startMs = mux.clock.nowMs();
  let messages = 0;
  for await (const delivery of deliveriesWithin(program, context, seconds)) {
    if (list || delivery.kind !== 'message') await showDelivery(context, delivery);
    if (delivery.kind !== 'message') continue;
    messages++;
    await inspect?.(delivery);
  }
  await context.print(`${counted(messages, 'message')} received in ${Math.round(mux.clock.nowMs() - startMs)} ms`);
}

function verifyCommand(program: Program): Command {
  // They outlast the command, so that a run may be read in several goes.
  const checkers = new Map<number, RunChecker>();
  return command({
    name: 'RV',
    summary: 'Receive what TV sent, and check its content and order',
    example: 'rv ,,10',
    arguments: RECEIVE_ARGUMENTS,
    async run(values, context) {
      const counts = { lost: 0, repeated: 0, corrupt: 0 };
      await receive(program, values, context, async ({ zlu, data }) => {
        if (!checkers.has(zlu)) checkers.set(zlu, new RunChecker());
        const trouble = checkers.get(zlu)!.check(data);
        if (!trouble) return;
        counts[trouble.kind] += trouble.count;
        await context.undelivered(`ZLU ${zlu}: ${trouble.text}`);
      });
      const awaited = [...checkers.values()].reduce((sum, checker) => sum + checker.awaited, 0);
      const tally = Object.entries(counts).map(([kind, count]) => `${count} ${kind}`);
      await context.print([...tally, ...(awaited > 0 ? [`${awaited} not yet arrived`] : [])].join(', '));
    },
  });
}

export function receiveCommands(program: Program): Command[] {
  return [
    command({
      name: 'RC',
      summary: 'Become the receiver of terminals',
      details: ['Their messages and statuses wait in your queue until RX reads them.'],
      example: 'rc 1 20',
      arguments: ZLU_RANGE,
      async run(range, context) {
        for (const { config, receiver = program.zlu } of terminalsIn(context.mux, range)) {
          program.receiveFrom(config.zlu);
          if (receiver !== program.zlu) await context.note(`ZLU ${config.zlu}: taken over from program ${receiver}`);
        }
      },
    }),
    command({
      name: 'RX',
      summary: 'Receive messages and statuses until Ctrl-C or a time',
      example: 'rx li,,2',
      arguments: RECEIVE_ARGUMENTS,
      run: (values, context) => receive(program, values, context),
    }),
    verifyCommand(program),
  ];
}
