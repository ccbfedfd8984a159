// The options that turn `-w FILE` into a ring of files or a trigger, for a recording that runs for weeks.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { compileFilter } from '../../../src-shared/decode/filter/compile.ts';
import type { RecorderOptions } from '../../capture/recorder.ts';
import { integerBetween } from './arguments.ts';

const SIZE_UNITS: Record<string, number> = { k: 1e3, m: 1e6, g: 1e9 };
const TIME_UNITS: Record<string, number> = { s: 1000, m: 60_000, min: 60_000, h: 3_600_000, d: 86_400_000 };
const AROUND_MS = 5 * 60_000;
const LONGEST_BEFORE_MS = TIME_UNITS.d!;

/** Sizes are in bytes and times in milliseconds. */
export interface RingFlags {
  write?: string;
  ringSize?: number;
  ringTime?: number;
  ringFiles?: number;
  trigger?: string;
  before?: number;
  after?: number;
}

/** The unit is required, since a bare 100 could as well be bytes as megabytes. */
function size(text: string): number {
  const [, digits, unit = ''] = /^(\d+(?:\.\d+)?) ?([kmg])b?$/i.exec(text) ?? [];
  const bytes = Math.round(Number(digits) * SIZE_UNITS[unit.toLowerCase()]!);
  if (!(bytes >= 1000))
    throw new InvalidArgumentError('Give a size of 1k or more with its unit, such as 500k, 100M or 2G.');
  return bytes;
}

function timeOfAtLeast(leastMs: number): (text: string) => number {
  return (text) => {
    const [, digits, unit = 's'] = /^(\d+(?:\.\d+)?) ?(s|m|min|h|d)?$/.exec(text) ?? [];
    const ms = Number(digits) * TIME_UNITS[unit]!;
    if (!(ms >= leastMs))
      throw new InvalidArgumentError(`Give a time of ${leastMs / 1000}s or more, such as 30s, 5m, 1h or 1d.`);
    return ms;
  };
}

export function withRingOptions(command: Command): Command {
  return command
    .optionsGroup('To record for weeks, in numbered files named after that of -w:')
    .option('--ring-size <size>', 'start a new file at this size, such as 100M', size)
    .option('--ring-time <time>', 'start a new file this often, such as 1h', timeOfAtLeast(1000))
    .option('--ring-files <n>', 'keep only so many files, and delete the oldest', integerBetween(2))
    .option(
      '--trigger <expr>',
      'keep only the time around frames that match this filter; "finding" matches any finding',
    )
    .addOption(new Option('--before <time>', 'how much before a match (default: 5m)').argParser(timeOfAtLeast(0)))
    .addOption(new Option('--after <time>', 'how much after it (default: 5m)').argParser(timeOfAtLeast(0)));
}

export function ringOptionsOf(flags: RingFlags): Pick<RecorderOptions, 'ring' | 'trigger'> {
  const { write, ringSize, ringTime, ringFiles, trigger, before, after } = flags;
  const isNumbered = ringSize !== undefined || ringTime !== undefined || trigger !== undefined;
  if (trigger === undefined && (before ?? after) !== undefined)
    throw new UserError('--before and --after need --trigger');
  if (ringFiles !== undefined && !isNumbered)
    throw new UserError('--ring-files needs --ring-size, --ring-time or --trigger');
  if (!isNumbered) return {};
  if (write === undefined) throw new UserError('a ring or a trigger needs -w FILE to name its files');
  if (trigger?.trim() === '') throw new UserError('--trigger needs a filter, such as finding or \'type == "FRMR"\'');
  if ((before ?? 0) > LONGEST_BEFORE_MS) throw new UserError('--before can be 1d at most. For more, record a ring');
  return {
    ring: { fileBytes: ringSize, fileMs: ringTime, files: ringFiles },
    trigger: trigger
      ? { matches: compileFilter(trigger), beforeMs: before ?? AROUND_MS, afterMs: after ?? AROUND_MS }
      : undefined,
  };
}
