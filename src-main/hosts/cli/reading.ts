// What the commands that read a capture file have in common.
import { type Command, Option } from 'commander';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { PROFILES, type Profile } from '../../../src-shared/decode/analyzed-frame.ts';
import { compileFilter } from '../../../src-shared/decode/filter/compile.ts';
import type { FrameTest } from '../../capture/exporters/export-job.ts';
import { IMPORT_FORMAT_NAMES } from '../../capture/importers/formats.ts';
import type { ReadOptions, ReadResult } from '../../capture/read-records.ts';
import { tell } from './terminal.ts';

export interface ReadingFlags {
  from?: string;
  fcs?: 'yes' | 'no';
  modulo?: '8' | '128';
  profile?: Profile;
}

export const FILE_ARGUMENT = ['<file>', 'a capture, which may be gzipped; - for standard input'] as const;
export const FILTER_OPTION = ['--filter <expr>', 'only the frames that match'] as const;

export function withReadingOptions(command: Command): Command {
  return command
    .optionsGroup('Where the content of the file is not enough:')
    .addOption(new Option('--from <format>', 'its format').choices(IMPORT_FORMAT_NAMES))
    .addOption(new Option('--fcs <answer>', 'whether its frames end in an FCS').choices(['yes', 'no']))
    .addOption(new Option('--modulo <n>', 'the modulus of every link').choices(['8', '128']))
    .addOption(new Option('--profile <name>', 'what the frames carry').choices(PROFILES));
}

export function readOptionsOf({ from, fcs, modulo, profile }: ReadingFlags): ReadOptions {
  return { from, fcs: fcs && fcs === 'yes', modulo: modulo && (modulo === '8' ? 8 : 128), profile };
}

export function frameTestOf(filter: string | undefined): FrameTest | undefined {
  return filter === undefined ? undefined : compileFilter(filter);
}

/** Says what was guessed, and then throws the problem that stopped the reading, if one did. */
export function reportReading({ guesses, problem }: ReadResult): void {
  if (guesses.length > 0) tell(`Note: ${guesses.join('; ')}.`);
  if (problem !== undefined) throw new UserError(problem);
}
