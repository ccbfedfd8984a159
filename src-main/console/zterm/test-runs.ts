// Sending runs of test messages.
import type { Program } from '../../mux/contract.ts';
import { type Arguments, integer, optional } from '../arguments.ts';
import { type Command, type CommandContext, command } from '../command.ts';
import { ZLU_RANGE, type ZluRange, terminalsIn } from '../terminals.ts';
import { showDelivery } from './delivery-lines.ts';
import { LONGEST_MESSAGE_BYTES } from './message-data.ts';
import { MODE, TAG, ZLU } from './send.ts';
import { SHORTEST_CHECKED_BYTES, type TestMessage, checkedMessage, plainMessage } from './test-messages.ts';
import { transmit } from './transmit.ts';

/** More than the largest link window, so that the line never waits for the console. */
const DEFAULT_WINDOW = 128;

type Run = Record<'len' | 'mode' | 'total' | 'window' | 'tag' | 'application', number>;

function runArguments(shortest: number): Arguments<Run> {
  return {
    len: optional(integer('Bytes in each', shortest, LONGEST_MESSAGE_BYTES), 40),
    mode: MODE,
    total: optional(integer('How many', 1, 1_000_000_000), 1),
    window: optional(integer('How many may be uncompleted', 1, 1000), DEFAULT_WINDOW),
    tag: TAG,
    application: optional(integer('A number written into each message', 0, 9999), 0),
  };
}

export function testCommands(program: Program): Command[] {
  async function runTest(
    name: string,
    range: ZluRange,
    { len, mode, total, window, tag, application }: Run,
    bytesOf: (message: TestMessage) => Uint8Array,
    context: CommandContext,
  ): Promise<void> {
    const message = (index: number): Uint8Array => bytesOf({ number: index + 1, total, application, length: len });
    const counts = await Promise.all(
      terminalsIn(context.mux, range).map(({ config: { zlu } }) =>
        transmit(program, context, {
          zlu,
          total,
          window: mode === 8 ? 1 : window,
          // The test shows its own completions. In the queue, a long run of them would leave no room for messages.
          options: { mode: 0, tag },
          message,
          async onDelivered(completion, index) {
            if (mode === 2) await showDelivery(context, completion);
            if (mode === 7) await showDelivery(context, { ...completion, data: message(index) });
          },
        }),
      ),
    );
    const [delivered, wanted] = [counts.reduce((sum, count) => sum + count), total * counts.length];
    if (delivered === wanted) await context.note(`${name} test complete!!!`);
    else if (wanted > 1) await context.print(`${name} test stopped: ${delivered} of ${wanted} delivered`);
  }

  return [
    command({
      name: 'TX',
      summary: 'Send test messages',
      details: [
        'It waits until they are acknowledged, and stops at the first failure.',
        'Mode 2 shows each completion, 7 with its data. 8 sends one at a time.',
      ],
      example: 'tx 1 40 0 1',
      arguments: { zlu: ZLU, ...runArguments(0) },
      run: ({ zlu, ...run }, context) => runTest('TX', { zlu1: zlu }, run, plainMessage, context),
    }),
    command({
      name: 'TV',
      summary: 'Send test messages that RV can check',
      example: 'tv 1 256 0 20',
      arguments: { zlu: ZLU, ...runArguments(SHORTEST_CHECKED_BYTES) },
      run: ({ zlu, ...run }, context) => runTest('TV', { zlu1: zlu }, run, checkedMessage, context),
    }),
    command({
      name: 'XM',
      summary: 'Send test messages on a range of terminals at once',
      example: 'xm 1 2 40 0 10',
      arguments: { ...ZLU_RANGE, ...runArguments(0) },
      run: ({ zlu1, zlu2, ...run }, context) => runTest('XM', { zlu1, zlu2 }, run, plainMessage, context),
    }),
  ];
}
