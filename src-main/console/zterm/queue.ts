// zterm's own input queue.
import { counted } from '../../../src-shared/base/text.ts';
import { LIMITS } from '../../../src-shared/config/model.ts';
import type { Delivery, Program } from '../../mux/contract.ts';
import { integer, optional, seconds } from '../arguments.ts';
import { type Command, type CommandContext, command } from '../command.ts';
import { showDelivery } from './delivery-lines.ts';

const FIRST_READ_TIMEOUT_S = 5;

/** Reads until Ctrl-C or the time. What already waits is read however short the time. */
export async function* deliveriesWithin(
  program: Program,
  { mux, signal }: CommandContext,
  limitS: number | undefined,
): AsyncGenerator<Delivery> {
  const over = new AbortController();
  const end = (): void => over.abort();
  const cancelTimer = limitS === undefined ? undefined : mux.clock.after(limitS * 1000, end);
  signal.addEventListener('abort', end);
  try {
    for (let waiting = program.queued; !signal.aborted; waiting--) {
      const delivery = await program.read(waiting > 0 ? signal : over.signal);
      if (!delivery) return;
      yield delivery;
    }
  } finally {
    cancelTimer?.();
    signal.removeEventListener('abort', end);
  }
}

export function queueCommands(program: Program): Command[] {
  let timeoutS = FIRST_READ_TIMEOUT_S;
  return [
    command({
      name: 'RE',
      summary: 'Read the next entry of your queue',
      details: ['It waits for one as long as TM says.'],
      arguments: {},
      async run(_values, context) {
        for await (const delivery of deliveriesWithin(program, context, timeoutS))
          return showDelivery(context, delivery);
        if (!context.signal.aborted) await context.print(`Nothing arrived in ${timeoutS} s`);
      },
    }),
    command({
      name: 'PE',
      summary: 'Show the next entry of your queue, and leave it there',
      arguments: {},
      run(_values, context) {
        const delivery = program.peek();
        return delivery ? showDelivery(context, delivery) : context.print('Your queue is empty');
      },
    }),
    command({
      name: 'SZ',
      summary: 'Show the size of your queue',
      arguments: {},
      run: (_values, context) => context.print(`ZLU ${program.zlu} has ${counted(program.queued, 'entry', 'entries')}`),
    }),
    command({
      name: 'QL',
      summary: 'Set or show the queue size at which your terminals say RNR',
      example: 'ql 10',
      arguments: { limit: optional(integer('Entries', ...LIMITS.messages)) },
      run({ limit }, context) {
        if (limit !== undefined) program.queueLimit = limit;
        return context.print(`The queue limit is ${program.queueLimit}`);
      },
    }),
    command({
      name: 'TM',
      summary: 'Set or show how long RE waits',
      example: 'tm 30',
      arguments: { seconds: optional(seconds('The read timeout')) },
      run: ({ seconds }, context) => context.print(`The read timeout is ${(timeoutS = seconds ?? timeoutS)} s`),
    }),
  ];
}
