// Naming terminals by ZLU, and making requests of them.
import { sleep } from '../../src-shared/base/clock.ts';
import { counted } from '../../src-shared/base/text.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import { LIMITS } from '../../src-shared/config/model.ts';
import type { TerminalRequest, TerminalSnapshot, TerminalState } from '../../src-shared/status/snapshot.ts';
import type { Mux } from '../mux/contract.ts';
import { type Argument, integer, optional } from './arguments.ts';
import type { CommandContext } from './command.ts';

const [, HIGHEST_ZLU] = LIMITS.zlu;
const MOST_RUNS_NAMED = 8;

export const zluArgument = (help: string): Argument<number> => integer(help, 0, HIGHEST_ZLU);

export const ZLU_RANGE = {
  zlu1: zluArgument('The first ZLU'),
  zlu2: optional(zluArgument('The last ZLU; left out, the first alone')),
};

export const ZLU_RANGE_OR_ALL = {
  ...ZLU_RANGE,
  zlu1: optional(zluArgument('The first ZLU; left out, every terminal')),
};

export interface ZluRange {
  zlu1: number | undefined;
  zlu2?: number | undefined;
}

/** In order of ZLU. Numbers that are not in use are skipped, but a range with no terminal at all is a mistake. */
export function terminalsIn(mux: Mux, { zlu1, zlu2 }: ZluRange): TerminalSnapshot[] {
  const all = mux.snapshot().terminals.toSorted((a, b) => a.config.zlu - b.config.zlu);
  if (all.length === 0) throw new UserError('the mux has no terminals');
  const [first, last] = [zlu1 ?? 0, zlu2 ?? zlu1 ?? HIGHEST_ZLU];
  if (last < first) throw new UserError(`the range ${first} to ${last} runs backwards`);
  const found = all.filter(({ config }) => config.zlu >= first && config.zlu <= last);
  if (found.length > 0) return found;
  const wanted = first === last ? `ZLU ${first}` : `a ZLU from ${first} to ${last}`;
  throw new UserError(`no terminal has ${wanted}. The mux has ${nameZlus(all)}`);
}

/** `ZLU 1`, `ZLUs 1-2, 11-12`. */
export function nameZlus(terminals: readonly TerminalSnapshot[]): string {
  const runs: [first: number, last: number][] = [];
  for (const { zlu } of terminals.map(({ config }) => config)) {
    const run = runs.at(-1);
    if (run?.[1] === zlu - 1) run[1] = zlu;
    else runs.push([zlu, zlu]);
  }
  const named = runs.slice(0, MOST_RUNS_NAMED).map(([first, last]) => (first === last ? first : `${first}-${last}`));
  const more = runs.length > MOST_RUNS_NAMED ? ` and more (${counted(terminals.length, 'terminal')})` : '';
  return `${terminals.length === 1 ? 'ZLU' : 'ZLUs'} ${named.join(', ')}${more}`;
}

/** Enabling and disabling take an exchange on the line. A short wait lets the next display show the result. */
const SETTLING = { limitMs: 1000, stepMs: 25 };
const IS_UNSETTLED: Partial<Record<TerminalRequest, (state: TerminalState) => boolean>> = {
  enable: (state) => state === 'Down' || state === 'Dn,Sending',
  disable: (state) => state !== 'Disabled' && state !== 'Unavailable',
};

/** Returns those that have yet to settle. */
async function requestAndSettle(
  { mux, signal }: CommandContext,
  terminals: readonly TerminalSnapshot[],
  request: TerminalRequest,
): Promise<TerminalSnapshot[]> {
  const zlus = new Set(terminals.map(({ config }) => config.zlu));
  for (const zlu of zlus) mux.request(zlu, request);
  const endMs = mux.clock.nowMs() + SETTLING.limitMs;
  const unsettled = (): TerminalSnapshot[] =>
    mux.snapshot().terminals.filter(({ config, state }) => zlus.has(config.zlu) && IS_UNSETTLED[request]?.(state));
  while (!signal.aborted && mux.clock.nowMs() < endMs && unsettled().length > 0) {
    await sleep(mux.clock, SETTLING.stepMs, signal);
  }
  return unsettled();
}

export async function makeRequest(context: CommandContext, range: ZluRange, request: TerminalRequest): Promise<void> {
  const terminals = terminalsIn(context.mux, range);
  // A secondary that fell silent first would leave its primary's DISC unanswered.
  const goesFirst = ({ config }: TerminalSnapshot): boolean =>
    request === 'disable' && config.station.role === 'primary';
  const leaving = await requestAndSettle(context, terminals.filter(goesFirst), request);
  await requestAndSettle(
    context,
    terminals.filter((terminal) => !goesFirst(terminal)),
    request,
  );
  const waiting = leaving.length > 0 ? `; ${nameZlus(leaving)} still trying to disconnect` : '';
  await context.note(`${nameZlus(terminals)} ${request}d${waiting}`);
}
