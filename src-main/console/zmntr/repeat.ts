// R and TM: the last display again.
import { sleep } from '../../../src-shared/base/clock.ts';
import { clockTime } from '../../../src-shared/base/text.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { integer, optional, seconds } from '../arguments.ts';
import { type Command, type CommandContext, command } from '../command.ts';
import type { Listing } from './listing.ts';

const SHORTEST_INTERVAL_S = 0.1;

/** Returns the displays, made to be remembered and listed, and the commands that repeat them. */
export function repeatable(displays: readonly Command[], listing: Listing): Command[] {
  let last: ((context: CommandContext) => Promise<void>) | undefined;

  function repeat(context: CommandContext): Promise<void> {
    if (!last) throw new UserError('there is no display to repeat yet. Try TT');
    return last(context);
  }

  return [
    ...displays.map((display): Command => ({
      ...display,
      async run(values, context) {
        const show = (where: CommandContext): Promise<void> => listing.copy(where, (to) => display.run(values, to));
        await show(context);
        last = show;
      },
    })),
    command({
      name: 'R',
      summary: 'Repeat the last display',
      arguments: {},
      run: (_values, context) => repeat(context),
    }),
    command({
      name: 'TM',
      summary: 'Repeat the last display at an interval, until Ctrl-C',
      example: 'tm 5 3',
      arguments: {
        seconds: optional(seconds('The interval'), 5),
        times: optional(integer('Stop after so many', 1, 1_000_000_000)),
      },
      async run({ seconds, times = Infinity }, context) {
        const { mux, signal } = context;
        for (let shown = 0; shown < times && !signal.aborted; shown++) {
          await context.print(clockTime(mux.clock.nowMs()), 'faint');
          await repeat(context);
          if (shown + 1 < times) await sleep(mux.clock, 1000 * Math.max(seconds, SHORTEST_INTERVAL_S), signal);
        }
      },
    }),
  ];
}
