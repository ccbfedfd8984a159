import { basename } from 'node:path';
import { Command, Option } from 'commander';
import { counted } from '../../../../src-shared/base/text.ts';
import { UserError } from '../../../../src-shared/base/user-error.ts';
import { EXPORT_FORMATS, type ExportFormatName, exportFormatOf } from '../../../../src-shared/decode/export-formats.ts';
import { checkIsNoInput, exportTo, writeExport } from '../../../capture/export-capture.ts';
import { ExportJob, type ExportResult, type Output } from '../../../capture/exporters/export-job.ts';
import { EXPORTERS } from '../../../capture/exporters/formats.ts';
import { type ExportSelection, parseFrameRanges } from '../../../capture/exporters/selection.ts';
import { STANDARD_INPUT } from '../../../capture/input.ts';
import { openCapture } from '../../../capture/open-capture.ts';
import type { ReadOptions, ReadResult } from '../../../capture/read-records.ts';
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
import { interruption, printBytes, tell } from '../terminal.ts';

const FORMAT_NAMES = EXPORT_FORMATS.map(({ name }) => name);
const STANDARD_OUTPUT = '-';

interface Flags extends ReadingFlags, ExportSelection {
  to?: ExportFormatName;
}

async function report(
  file: string,
  output: Output,
  options: ReadOptions & ExportSelection,
): Promise<ReadResult & ExportResult> {
  const { capture, loaded } = await openCapture(file, options);
  try {
    const read = await loaded;
    const title = file === STANDARD_INPUT ? 'standard input' : basename(file);
    // The report is for somebody else, who has no use for this machine's folders.
    const source = { title, notes: read.guesses, problem: read.problem?.replace(file, basename(file)) };
    return { ...read, ...(await exportTo(output, capture, { ...options, format: 'html', source })) };
  } finally {
    await capture.close();
  }
}

async function convert(file: string, out: string, flags: Flags): Promise<void> {
  const format = flags.to ?? exportFormatOf(out);
  if (!format) throw new UserError(`the name ${out} does not tell the format. Add --to ${FORMAT_NAMES.join('|')}.`);
  const { filter, frames } = flags;
  const signal = interruption();
  const options = { ...readOptionsOf(flags), filter, frames, signal };
  const write = (output: Output): Promise<ReadResult & ExportResult> =>
    format === 'html'
      ? report(file, output, options)
      : transcribe(file, new ExportJob(EXPORTERS[format], output, options), options);

  const inputs = [file === STANDARD_INPUT ? '/dev/stdin' : file];
  if (out === STANDARD_OUTPUT) await checkIsNoInput('/dev/stdout', inputs, 'standard output');
  const result = await (out === STANDARD_OUTPUT ? write(printBytes) : writeExport(out, inputs, write)).catch(
    (error) => {
      throw signal.aborted ? new UserError('interrupted before the export was complete') : error;
    },
  );
  if (out !== STANDARD_OUTPUT) tell(`Wrote ${counted(result.frames, 'frame')} to ${out}.`);
  result.warnings.forEach(tell);
  reportReading(result);
}

export default withReadingOptions(
  new Command('convert')
    .description('Write a capture, or some of its frames, in another format or as a report.')
    .argument(...FILE_ARGUMENT)
    .argument('<out>', 'the file to write; - for standard output')
    .addOption(new Option('--to <format>', "by default from OUT's extension").choices(FORMAT_NAMES))
    .option(...FILTER_OPTION)
    .option('--frames <ranges>', 'only the frames with these numbers, such as 1-20,35,900-', parseFrameRanges)
    .addHelpText(
      'after',
      examples(
        'zscope convert line.pcapng report.html',
        'zscope convert line.pcap line.pcapng --to wireshark',
        'zscope convert line.pcapng c1.csv --filter "address == 0xc1" --frames 1000-2000',
      ),
    )
    .action(convert),
);
