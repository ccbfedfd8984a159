import { Command } from 'commander';
import { ExportJob } from '../../../capture/exporters/export-job.ts';
import { jsonl } from '../../../capture/exporters/jsonl.ts';
import { listing } from '../../../capture/exporters/text.ts';
import { transcribe } from '../../../capture/transcribe.ts';
import { examples } from '../arguments.ts';
import {
  FILE_ARGUMENT,
  FILTER_OPTION,
  type ReadingFlags,
  readOptionsOf,
  reportReading,
  withReadingOptions,
} from '../reading.ts';
import { printBytes } from '../terminal.ts';

interface Flags extends ReadingFlags {
  filter?: string;
  json?: boolean;
}

async function decode(file: string, flags: Flags): Promise<void> {
  const job = new ExportJob(flags.json ? jsonl : listing, printBytes, { filter: flags.filter });
  reportReading(await transcribe(file, job, readOptionsOf(flags)));
}

export default withReadingOptions(
  new Command('decode')
    .description('List the frames of a capture, one to a line.')
    .argument(...FILE_ARGUMENT)
    .option(...FILTER_OPTION)
    .option('--json', 'one JSON object a line')
    .addHelpText('after', examples('zscope decode line.pcapng', 'zscope decode line.pcapng --filter "not idle" --json'))
    .action(decode),
);
