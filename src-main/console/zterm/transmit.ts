// Sends a run of messages and accounts for every one.
import { counted } from '../../../src-shared/base/text.ts';
import { Waiters } from '../../../src-shared/base/waiters.ts';
import { type StatusName, describeStatus } from '../../../src-shared/status/codes.ts';
import type { Completion, Program, SendOptions } from '../../mux/contract.ts';
import type { CommandContext } from '../command.ts';

export interface Transmission {
  zlu: number;
  total: number;
  /** How many may be uncompleted at once. */
  window: number;
  options: SendOptions;
  /** The data of each message, counted from 0. */
  message: (index: number) => Uint8Array;
  onDelivered?: (completion: Completion, index: number) => Promise<void>;
}

/** How long a completion may take before the user is told what it waits for. */
const PATIENCE_MS = 3000;

/** Stops at the first failure, reports what was not delivered, and returns how many were. */
export async function transmit(program: Program, context: CommandContext, run: Transmission): Promise<number> {
  const { signal } = context;
  /** Oldest first, each with its completion once that has come. */
  const outstanding: { completion?: Completion }[] = [];
  const completions = new Waiters();
  const failures = new Map<StatusName, number>();
  let sent = 0;
  let delivered = 0;
  let wasExplained = false;
  function explainOnce(): void {
    if (!wasExplained) void context.note(describeWait(program, context, run.zlu));
    wasExplained = true;
  }
  function sendNext(): void {
    const message: { completion?: Completion } = {};
    outstanding.push(message);
    void program.send(run.zlu, run.message(sent++), run.options).then((completion) => {
      message.completion = completion;
      completions.wake();
    });
  }

  while (!signal.aborted) {
    while (sent < run.total && outstanding.length < run.window && failures.size === 0) sendNext();
    if (outstanding.length === 0) break;
    const { completion } = outstanding[0]!;
    if (!completion) {
      const cancelTimer = context.mux.clock.after(PATIENCE_MS, explainOnce);
      await completions.wait(signal);
      cancelTimer();
      continue;
    }
    const index = sent - outstanding.length;
    outstanding.shift();
    if (completion.status === 'IO_OK') {
      delivered++;
      await run.onDelivered?.(completion, index);
    } else {
      failures.set(completion.status, (failures.get(completion.status) ?? 0) + 1);
    }
  }

  for (const [status, count] of failures) {
    const share = run.total > 1 ? ` for ${counted(count, 'message')}` : '';
    await context.undelivered(`ZLU ${run.zlu}: ${describeStatus(status)}${share}`);
  }
  if (failures.has('IO_DSBL')) await context.note(`CN ${run.zlu},,EN enables it`);
  if (signal.aborted && delivered < run.total) {
    await context.undelivered(
      `ZLU ${run.zlu}: interrupted; ${counted(outstanding.length, 'message')} may still go out`,
    );
  }
  return delivered;
}

function describeWait(program: Program, { mux }: CommandContext, zlu: number): string {
  const state = mux.snapshot().terminals.find(({ config }) => config.zlu === zlu)?.state ?? 'removed';
  const full = program.queued >= program.queueLimit ? ' Your own queue is full, and RX empties it.' : '';
  return `ZLU ${zlu}: no acknowledgment yet (${state}).${full} Ctrl-C stops waiting`;
}
