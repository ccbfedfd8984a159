import { counted } from '../../../src-shared/base/text.ts';
import type { Program } from '../../mux/contract.ts';
import { keyword, optional, seconds } from '../arguments.ts';
import { type Command, type CommandContext, command } from '../command.ts';
import { ZLU_RANGE, terminalsIn } from '../terminals.ts';
import { showDelivery } from './delivery-lines.ts';

/** Reads until Ctrl-C or the time, and returns how many messages came. What already waits is read however short the time. */
async function receive(program: Program, context: CommandContext, list: boolean, limitS?: number): Promise<number> {
  const over = new AbortController();
  const end = (): void => over.abort();
  const cancelTimer = limitS === undefined ? undefined : context.mux.clock.after(limitS * 1000, end);
  context.signal.addEventListener('abort', end);
  let messages = 0;
  for (let waiting = program.queued; !context.signal.aborted; waiting--) {
    const delivery = await program.read(waiting > 0 ? context.signal : over.signal);
    if (!delivery) break;
    if (delivery.kind === 'message') messages++;
    if (list || delivery.kind !== 'message') await showDelivery(context, delivery);
  }
  cancelTimer?.();
  context.signal.removeEventListener('abort', end);
  return messages;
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
      arguments: {
        list: optional(keyword('Show each message, not only the count', ['list'])),
        activate: optional(keyword('First activate the terminals that you receive', ['activate'])),
        seconds: optional(seconds('How long; left out, until Ctrl-C')),
      },
      async run({ list, activate, seconds }, context) {
        const { mux } = context;
        const own = mux.snapshot().terminals.filter(({ receiver }) => receiver === program.zlu);
        if (own.length === 0) await context.note('You are the receiver of no terminal. RC makes you one');
        if (activate) for (const { config } of own) mux.request(config.zlu, 'activate');
        const startMs = mux.clock.nowMs();
        const messages = await receive(program, context, list !== undefined, seconds);
        await context.print(
          `${counted(messages, 'message')} received in ${Math.round(mux.clock.nowMs() - startMs)} ms`,
        );
      },
    }),
  ];
}
