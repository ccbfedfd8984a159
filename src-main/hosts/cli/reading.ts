// What the commands that read a capture file have in common.
import { type Command, Option } from 'commander';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { PROFILES, type Profile } from '../../../src-shared/decode/analyzed-frame.ts';
import { CODE_PAGES } from '../../../src-shared/decode/ebcdic.ts';
import { FilterError, compileFilter } from '../../../src-shared/decode/filter/compile.ts';
import {
  IMPORT_FORMAT_NAMES,
  NO_CLOCK,
  type ReadSettings,
  type SkippedLine,
} from '../../../src-shared/frame/reading.ts';
import type { Direction } from '../../../src-shared/frame/record.ts';
import type { ReadOptions, ReadResult } from '../../capture/read-records.ts';
import { positiveNumber } from './arguments.ts';
import { tell } from './terminal.ts';

export interface ReadingFlags extends Omit<ReadSettings, 'fcs' | 'rateBps' | 'direction'> {
  dir?: Direction;
  fcs?: 'yes' | 'no';
  modulo?: '8' | '128';
  rate?: number;
  profile?: Profile;
  showSkipped?: boolean;
}

export const FILE_ARGUMENT = ['<file>', 'a capture, which may be gzipped; - for standard input'] as const;
export const FILTER_OPTION = ['--filter <expr>', 'only the frames that match', checkedFilter] as const;

/** A mistake in it shows before a long file is read. */
function checkedFilter(text: string): string {
  try {
    compileFilter(text);
    return text;
  } catch (error) {
    throw error instanceof FilterError ? new UserError(error.pointInto(text)) : error;
  }
}

/** `prefix` is for a command that has an --encoding, --rate and --clock of its own. */
export function withReadingOptions(command: Command, prefix = ''): Command {
  return command
    .optionsGroup('Where the content of the file is not enough:')
    .addOption(new Option('--from <format>', 'its format').choices(IMPORT_FORMAT_NAMES))
    .addOption(new Option('--fcs <answer>', 'whether its frames end in an FCS').choices(['yes', 'no']))
    .addOption(new Option('--modulo <n>', 'the modulus of every link').choices(['8', '128']))
    .addOption(new Option(`--${prefix}encoding <name>`, 'how its line bits are coded').choices(['nrz', 'nrzi']))
    .option(`--${prefix}rate <bits-per-s>`, 'the rate of its line bits', positiveNumber)
    .option('--data <channel>', "a logic analyzer's data channel; twice for the two directions", channels)
    .option(
      `--${prefix}clock <channel>`,
      `its clock channel, or ${NO_CLOCK} to recover the clock from the data`,
      channels,
    )
    .addOption(new Option('--profile <name>', 'what the frames carry').choices(PROFILES))
    .addOption(new Option('--code-page <n>', 'the EBCDIC code page of its text').choices(CODE_PAGES))
    .option('--swap-sides', 'take the other end for the primary')
    .addOption(
      new Option('--dir <way>', 'what all its frames are, if it holds one end only')
        .choices(['command', 'response'])
        .conflicts('swapSides'),
    )
    .option('--show-skipped', 'list the lines of a text that hold no frame');
}

function channels(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((name) => name.trim())];
}

export function readOptionsOf(flags: ReadingFlags): ReadOptions {
  const { from, fcs, modulo, encoding, rate, data, clock, profile, codePage, swapSides, dir } = flags;
  return {
    from,
    fcs: fcs && fcs === 'yes',
    modulo: modulo && (modulo === '8' ? 8 : 128),
    encoding,
    rateBps: rate,
    data,
    clock,
    profile,
    codePage,
    swapSides,
    direction: dir,
    onSkippedLine: flags.showSkipped ? showSkipped : undefined,
  };
}

function showSkipped({ line, text }: SkippedLine): void {
  tell(`Skipped line ${line}: ${text.replaceAll('\t', ' ')}`);
}

/** Says what was guessed, and then throws the problem that stopped the reading, if one did. */
export function reportReading({ guesses, problem }: ReadResult): void {
  if (guesses.length > 0) tell(`Note: ${guesses.join('; ')}.`);
  if (problem !== undefined) throw new UserError(problem);
}
